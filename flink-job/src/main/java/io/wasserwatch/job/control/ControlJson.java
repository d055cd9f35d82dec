package io.wasserwatch.job.control;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.wasserwatch.error.UsageException;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.job.option.FlinkOptions;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** The JSON of commands, answers and stored controls. No field may be missing or null. */
public final class ControlJson {
  private static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .disable(MapperFeature.AUTO_DETECT_IS_GETTERS)
          .defaultSetterInfo(JsonSetter.Value.construct(Nulls.FAIL, Nulls.FAIL))
          .build();

  private ControlJson() {}

  /**
   * A record of the commands topic, under an id. A job that reads it after it has expired skips it.
   */
  public record Request(String by, long expires, Command command) {}

  /** A record of the answers topic, under the request's id. */
  public record Answer(String id, String time, String by, boolean applied, String message) {}

  /**
   * What a job says of itself every few seconds, on the answers topic under {@link #KEY}.
   *
   * @param time by the wall clock
   * @param watermark the smallest long while there is none
   * @param checkpointMillis how long an answer may wait for a checkpoint
   * @param faults the names of known faults, by the alert that showed each
   * @param started the window and detection options that the job was started with
   * @param configured the detection options in force
   * @param mutes values for {@code --mute}, from pairs that were marked as normal
   */
  public record JobStatus(
      long time,
      long watermark,
      long checkpointMillis,
      String alertsTopic,
      List<Controls.Silenced> silences,
      Map<String, String> faults,
      List<Settings.Entry> started,
      List<Settings.Entry> configured,
      List<String> mutes) {
    public static final String KEY = "job";

    public static JobStatus of(Controls controls, Settings own, long now, long watermark) {
      return new JobStatus(
          now,
          watermark,
          FlinkOptions.longestWait(own),
          own.get(KafkaOptions.ALERTS_TOPIC),
          controls.silences().stream().filter(one -> one.until() > now).toList(),
          controls.faults().stream()
              .collect(Collectors.toMap(Controls.Fault::alert, Controls.Fault::name)),
          Command.Configure.of(own).options(),
          controls.configured(),
          controls.mutes());
    }

    /** The job's controls, as far as they concern its options. */
    public Controls options() {
      return new Controls(List.of(), List.of(), mutes, configured, Controls.detection(started));
    }

    public List<Controls.Silenced> silencesAt(long now) {
      return silences.stream().filter(one -> one.until() > now).toList();
    }

    /** Whether the job has missed several of these by now. */
    public boolean isOverdue(long now) {
      return now - time > 3 * checkpointMillis + 30_000;
    }
  }

  public static String write(Object value) {
    return MAPPER.valueToTree(value).toString();
  }

  /** Reads a value, or throws {@link UsageException} with the cause. */
  public static <T> T read(String json, Class<T> type) {
    try {
      return Optional.ofNullable(MAPPER.readValue(json, type))
          .orElseThrow(() -> new UsageException("it is empty"));
    } catch (JsonProcessingException wrong) {
      throw new UsageException("it cannot be read: " + Quote.of(wrong.getOriginalMessage()));
    }
  }
}
