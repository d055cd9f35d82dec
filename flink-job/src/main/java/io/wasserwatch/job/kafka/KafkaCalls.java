package io.wasserwatch.job.kafka;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.apache.flink.util.ExceptionUtils;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TimeoutException;

/** Waits for the admin client's answers, which fail as the calls of Kafka's other clients do. */
public final class KafkaCalls {
  private KafkaCalls() {}

  /** For as long as the client itself tries. */
  public static <T> T await(Future<T> answer) {
    return await(answer, ChronoUnit.MILLENNIA.getDuration());
  }

  static <T> T await(Future<T> answer, Duration patience) {
    try {
      return answer.get(patience.toMillis(), TimeUnit.MILLISECONDS);
    } catch (ExecutionException failed) {
      throw failed.getCause() instanceof KafkaException own ? own : new KafkaException(failed);
    } catch (java.util.concurrent.TimeoutException slow) {
      throw new TimeoutException("no answer in " + patience.toSeconds() + " s");
    } catch (InterruptedException interrupted) {
      throw new InterruptException(interrupted);
    }
  }

  /** Whether a broker or a topic is missing, so that the same call may succeed later. */
  public static boolean isAbsence(Throwable failure) {
    return ExceptionUtils.findThrowable(failure, RetriableException.class).isPresent()
        || ExceptionUtils.findThrowableWithMessage(failure, "No resolvable bootstrap urls")
            .isPresent();
  }
}
