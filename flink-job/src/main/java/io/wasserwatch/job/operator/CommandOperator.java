package io.wasserwatch.job.operator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.wasserwatch.error.UsageException;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.job.control.Command;
import io.wasserwatch.job.control.ControlJson;
import io.wasserwatch.job.control.ControlUpdate;
import io.wasserwatch.job.control.Controls;
import io.wasserwatch.job.kafka.Publisher;
import io.wasserwatch.job.option.ControlTopic;
import io.wasserwatch.job.option.FlinkOptions;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the commands topic, keeps the {@link Controls}, and sends each change to every step. Its
 * input has only the job's watermarks and checkpoint barriers.
 *
 * <p>A command is answered when the next checkpoint completes. The barrier has then followed the
 * command through all steps, so the answer says that it is applied, and survives a crash.
 *
 * <p>Every live job has this step, so that state restores with and without {@code --control}. A
 * Kafka source could not be switched off like that, since it goes on with the topics in its state.
 *
 * <p>Reactive mode starts further subtasks, which stay idle. A maximum parallelism of one would
 * prevent them, but Flink would then refuse the savepoints that were taken without it.
 */
public final class CommandOperator extends AbstractStreamOperator<String>
    implements OneInputStreamOperator<String, String> {
  /** What the user should know of the restored controls. */
  public static final OutputTag<String> NOTICES = new OutputTag<>("command-notices", Types.STRING);

  private static final long serialVersionUID = 1;
  private static final Logger LOG = LoggerFactory.getLogger(CommandOperator.class);
  private static final long POLL_MILLIS = 100;
  private static final long STATUS_MILLIS = 5_000;
  private static final long HOUR = Duration.ofHours(1).toMillis();

  private final Settings settings;
  private transient ListState<String> stored;
  private transient Controls controls;
  private transient long nextOffset;
  private transient long watermark;
  private transient long statusAt;
  private transient long lastCheckpoint;
  private transient long completedAt;

  /** By the last checkpoint that began before them. */
  private transient NavigableMap<Long, List<ControlJson.Answer>> unanswered;

  private transient @Nullable KafkaConsumer<String, String> consumer;
  private transient @Nullable Publisher answers;
  private transient boolean isRefused;

  /** The step's state. Answers are sent again after a restore, under the same keys. */
  record Stored(long nextOffset, Controls controls, List<ControlJson.Answer> unanswered) {}

  public CommandOperator(Settings settings) {
    this.settings = settings;
  }

  @Override
  @Initializer
  public void initializeState(StateInitializationContext context) throws Exception {
    stored =
        context
            .getOperatorStateStore()
            .getListState(new ListStateDescriptor<>("commands", Types.STRING));
    Stored state = new Stored(0, Controls.NONE, List.of());
    for (String json : stored.get()) {
      state = ControlJson.read(json, Stored.class);
    }
    nextOffset = state.nextOffset();
    controls = state.controls();
    unanswered = new TreeMap<>(Map.of(0L, new ArrayList<>(state.unanswered())));
    watermark = Long.MIN_VALUE;
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // Flink cancels the timer, and reports its failure.
  public void open() {
    if (!settings.get(KafkaOptions.CONTROL) || !isFirst()) {
      return;
    }
    TopicPartition commands = new TopicPartition(ControlTopic.COMMANDS.nameFor(settings), 0);
    consumer =
        new KafkaConsumer<>(
            KafkaOptions.client(
                settings,
                Map.of("auto.offset.reset", "earliest", "allow.auto.create.topics", "false")),
            new StringDeserializer(),
            new StringDeserializer());
    consumer.assign(List.of(commands));
    consumer.seek(commands, nextOffset);
    answers = new Publisher(settings, ControlTopic.ANSWERS);
    controls.aboutRestart(settings).ifPresent(this::tell);
    // The time that Flink passes counts periods, and falls behind by as long as each call takes.
    getProcessingTimeService()
        .scheduleWithFixedDelay(periods -> poll(System.currentTimeMillis()), 0, POLL_MILLIS);
  }

  private boolean isFirst() {
    return getRuntimeContext().getTaskInfo().getIndexOfThisSubtask() == 0;
  }

  private void tell(String notice) {
    LOG.warn(Quote.plain(notice, 2_000));
    output.collect(NOTICES, new StreamRecord<>(notice));
  }

  private void poll(long now) {
    Controls aged = controls.at(now, watermark, settings);
    if (!aged.equals(controls)) {
      send(aged, List.of());
    }
    try {
      for (ConsumerRecord<String, String> record : requireNonNull(consumer).poll(Duration.ZERO)) {
        nextOffset = record.offset() + 1;
        take(record, now);
      }
    } catch (AuthorizationException refused) {
      if (!isRefused) {
        isRefused = true;
        tell(
            "The job takes no commands while it may not read their topic: " + refused.getMessage());
      }
    }
    // A job that cannot checkpoint must not look well.
    if (now - statusAt >= STATUS_MILLIS
        && now - completedAt <= FlinkOptions.checkpointPeriod(settings) + STATUS_MILLIS
        && unanswered.values().stream().allMatch(List::isEmpty)) {
      publishStatus(now);
    }
  }

  private void take(ConsumerRecord<String, String> record, long now) {
    String id = requireNonNullElse(record.key(), "offset " + record.offset());
    String by = "";
    String message;
    boolean applied = false;
    try {
      ControlJson.Request request =
          ControlJson.read(String.valueOf(record.value()), ControlJson.Request.class);
      by = request.by();
      if (now > request.expires()) {
        // A job without state reads the commands of all earlier ones, and leaves their answers
        // alone.
        return;
      }
      Controls.Change change = controls.after(request, now, watermark, settings);
      send(change.controls(), List.of(request.command()));
      message = change.message();
      applied = true;
    } catch (UsageException | IllegalArgumentException | IndexOutOfBoundsException wrong) {
      if (record.timestamp() < now - HOUR) {
        return;
      }
      message = "The command is refused: " + wrong.getMessage();
      send(controls, List.of()); // Any update asks for the checkpoint that the answer waits for.
    }
    LOG.info("Command {}: {}", Quote.of(id), Quote.of(message));
    unanswered
        .computeIfAbsent(lastCheckpoint, none -> new ArrayList<>())
        .add(
            new ControlJson.Answer(id, Instant.ofEpochMilli(now).toString(), by, applied, message));
  }

  private void send(Controls next, List<Command> commands) {
    controls = next;
    output.collect(new StreamRecord<>(ControlJson.write(new ControlUpdate(next, commands))));
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    lastCheckpoint = context.getCheckpointId();
    Stored state =
        new Stored(
            nextOffset, controls, unanswered.values().stream().flatMap(List::stream).toList());
    stored.update(isFirst() ? List.of(ControlJson.write(state)) : List.of());
  }

  @Override
  public void notifyCheckpointComplete(long checkpoint) throws Exception {
    super.notifyCheckpointComplete(checkpoint);
    completedAt = System.currentTimeMillis();
    List<ControlJson.Answer> due =
        unanswered.headMap(checkpoint).values().stream().flatMap(List::stream).toList();
    if (answers != null && !due.isEmpty()) {
      publishStatus(completedAt);
      due.forEach(answer -> publish(answer.id(), answer));
      unanswered.headMap(checkpoint).clear();
    }
  }

  private void publishStatus(long now) {
    statusAt = now;
    publish(
        ControlJson.JobStatus.KEY, ControlJson.JobStatus.of(controls, settings, now, watermark));
  }

  private void publish(String key, Object value) {
    requireNonNull(answers).publish(key, ControlJson.write(value).getBytes(UTF_8));
  }

  @Override
  public void processElement(StreamRecord<String> none) {}

  @Override
  public void processWatermark(Watermark mark) {
    watermark = mark.getTimestamp();
  }

  @Override
  public void close() throws Exception {
    super.close();
    if (consumer != null) {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
    if (answers != null) {
      answers.close();
    }
  }
}
