package io.wasserwatch.job.control;

import io.wasserwatch.detect.episode.TimePhrases;
import io.wasserwatch.error.UsageException;
import io.wasserwatch.format.text.Glob;
import io.wasserwatch.job.option.JobOptions;
import io.wasserwatch.job.option.MuteOptions;
import io.wasserwatch.job.option.Rules;
import io.wasserwatch.job.option.parser.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the commands so far have left in force. Every step stores a copy, as JSON.
 *
 * @param faults the latest examples of known faults
 * @param mutes values for {@code --mute}, from pairs that were marked as normal
 * @param configured the detection options of the last command to configure, or else those below
 * @param startedWith the job's own detection options. A job that restarts with others goes by those
 */
public record Controls(
    List<Silenced> silences,
    List<Fault> faults,
    List<String> mutes,
    List<Settings.Entry> configured,
    List<Settings.Entry> startedWith) {
  public static final Controls NONE =
      new Controls(List.of(), List.of(), List.of(), List.of(), List.of());

  /** Of silences, faults and mutes each. */
  private static final int MOST = 1_000;

  private static final int LONGEST_TEXT = 1_000;
  private static final long LONGEST_SILENCE = Duration.ofDays(366).toMillis();

  /** A silence is kept for this long after its end, for the windows that began in it. */
  private static final long KEPT = Duration.ofDays(7).toMillis();

  /**
   * A silence.
   *
   * @param until its end by the wall clock
   * @param endsAt its end in event time
   * @param lag how far event time was behind the wall clock at its start; 0 once it has ended
   */
  public record Silenced(
      Glob streams, long until, long endsAt, long lag, String by, String comment) {
    /**
     * Where event time stays behind for good, as in a replay, the silence covers as much of it as
     * was asked for.
     */
    Silenced at(long now, long watermark) {
      return lag <= 0 || now < until ? this : endedAt(until, Math.max(watermark, until - lag));
    }

    Silenced endedAt(long now, long eventTime) {
      return new Silenced(streams, now, Math.min(endsAt, eventTime), 0, by, comment);
    }
  }

  /** An example of a known fault, from an alert. */
  public record Fault(String name, String alert, Command.Shown shown) {}

  /** The controls after a command, and a sentence on what it did. */
  public record Change(Controls controls, String message) {}

  /** The event time before which a stream is silenced; the smallest long if it is not. */
  public long silencedUntil(String stream) {
    long until = Long.MIN_VALUE;
    for (Silenced silence : silences) {
      until =
          silence.endsAt() > until && silence.streams().matches(stream) ? silence.endsAt() : until;
    }
    return until;
  }

  /** The settings that a job with these options goes by. */
  public Settings over(Settings own) {
    Settings settings =
        detection(own.entries()).equals(startedWith) ? replaceDetection(own, configured) : own;
    Stream<String> given =
        settings.entries().stream()
            .filter(entry -> entry.key().equals(MuteOptions.MUTE.key()))
            .flatMap(entry -> entry.values().stream());
    return settings.with(
        MuteOptions.MUTE, Stream.concat(given, mutes.stream()).toArray(String[]::new));
  }

  /**
   * A sentence on how {@code configure} has moved the options from those of the start, if it has.
   */
  public Optional<String> aboutConfigure() {
    return configured.equals(startedWith)
        ? Optional.empty()
        : Optional.of(
            "The job no longer goes by the options that it was started with, since 'wasserwatch configure' has "
                + changes(startedWith, configured)
                + ".");
  }

  /**
   * A sentence on what becomes of the last {@code configure} in a job that restarts with these
   * options.
   */
  public Optional<String> aboutRestart(Settings own) {
    List<Settings.Entry> started = detection(own.entries());
    if (started.equals(startedWith) || configured.equals(startedWith)) {
      return aboutConfigure();
    }
    return Optional.of(
        "The job's new detection options replace those of 'wasserwatch configure': "
            + changes(configured, started)
            + ".");
  }

  /** What sets some options apart from those before, as a phrase. */
  public static String changes(List<Settings.Entry> before, List<Settings.Entry> after) {
    Stream<String> set =
        after.stream().filter(entry -> !before.contains(entry)).map(entry -> "set " + entry);
    Stream<String> dropped =
        before.stream()
            .filter(
                old ->
                    after.stream()
                        .noneMatch(
                            entry ->
                                entry.scope().equals(old.scope()) && entry.key().equals(old.key())))
            .map(entry -> "dropped " + entry);
    String changes = Stream.concat(set, dropped).collect(Collectors.joining("; "));
    return changes.isEmpty() ? "no change" : changes;
  }

  static List<Settings.Entry> detection(List<Settings.Entry> options) {
    return options.stream().filter(JobOptions::isForDetection).toList();
  }

  private static Settings replaceDetection(Settings own, List<Settings.Entry> detection) {
    return Settings.of(
        Stream.concat(
                own.entries().stream().filter(entry -> !JobOptions.isForDetection(entry)),
                detection.stream())
            .toList());
  }

  /** The controls as time has passed, in a job with these options. */
  public Controls at(long now, long watermark, Settings own) {
    List<Settings.Entry> started = detection(own.entries());
    return new Controls(
        silences.stream()
            .filter(silence -> now < silence.until() + KEPT)
            .map(silence -> silence.at(now, watermark))
            .toList(),
        faults,
        mutes,
        started.equals(startedWith) ? configured : started,
        started);
  }

  /** Checks a command, so that no step can fail on it. A {@link RuntimeException} refuses it. */
  public Change after(ControlJson.Request request, long now, long watermark, Settings own) {
    Change change = unchecked(request, now, watermark, own);
    Rules.check(change.controls().over(own));
    return change;
  }

  private Change unchecked(ControlJson.Request request, long now, long watermark, Settings own) {
    long eventTime = watermark == Long.MIN_VALUE ? now : watermark;
    Command command = request.command();
    if (command instanceof Command.Silence silence) {
      return silence(silence, text(request.by()), now, now - eventTime);
    } else if (command instanceof Command.EndSilence end) {
      return endSilences(new Glob(text(end.pattern())), now, eventTime);
    } else if (command instanceof Command.Relearn relearn) {
      return new Change(this, "Learning a new baseline for " + text(relearn.pattern()) + ".");
    } else if (command instanceof Command.Feedback feedback) {
      return feedback(feedback);
    }
    return configure(((Command.Configure) command).options(), own);
  }

  private Change silence(Command.Silence silence, String by, long now, long lag) {
    require(
        silence.millis() > 0 && silence.millis() <= LONGEST_SILENCE,
        "a silence lasts up to a year");
    require(
        silences.size() < MOST, "the job keeps " + MOST + " silences a week; use wider patterns");
    long until = now + silence.millis();
    List<Silenced> all = new ArrayList<>(silences);
    all.add(
        new Silenced(
            new Glob(text(silence.pattern())),
            until,
            until - Math.min(0, lag),
            lag,
            by,
            text(silence.comment())));
    return new Change(
        new Controls(all, faults, mutes, configured, startedWith),
        "Silenced "
            + silence.pattern()
            + " until "
            + TimePhrases.moment(until / 1000 * 1000)
            + (silence.comment().isEmpty() ? "." : ": " + silence.comment()));
  }

  private Change endSilences(Glob pattern, long now, long eventTime) {
    List<Silenced> all =
        silences.stream()
            .map(
                one ->
                    one.until() > now
                            && (pattern.pattern().equals("*") || pattern.equals(one.streams()))
                        ? one.endedAt(now, eventTime)
                        : one)
            .toList();
    require(!all.equals(silences), "no silence has that pattern; 'wasserwatch silence' lists them");
    return new Change(
        new Controls(all, faults, mutes, configured, startedWith),
        "Ended the silence of " + pattern.pattern() + ".");
  }

  private Change feedback(Command.Feedback feedback) {
    String name = text(feedback.fault());
    List<Fault> known = new ArrayList<>(faults);
    known.removeIf(fault -> feedback.alerts().containsKey(fault.alert()));
    Set<String> muted = new LinkedHashSet<>(mutes);
    feedback
        .alerts()
        .forEach(
            (id, shown) -> {
              require(id.length() <= LONGEST_TEXT, "an alert's id is too long");
              if (!shown.values().isEmpty()) {
                var unused = shown.function(); // Throws unless the values are a profile.
                if (!name.isEmpty()) {
                  known.add(new Fault(name, id, shown));
                }
              } else {
                require(
                    name.isEmpty(), "only a drift alert shows a window that can be a known fault");
                if (!shown.match().isEmpty()) {
                  muted.add(literal(shown.stream()) + "," + literal(shown.match()));
                }
              }
            });
    require(
        muted.size() <= MOST, "the job keeps " + MOST + " pairs as normal; give --mute a pattern");
    List<String> streams =
        feedback.alerts().values().stream().map(Command.Shown::stream).distinct().sorted().toList();
    require(!streams.isEmpty(), "it names no alert");
    return new Change(
        new Controls(
            silences,
            List.copyOf(known.subList(Math.max(0, known.size() - MOST), known.size())),
            List.copyOf(muted),
            configured,
            startedWith),
        "What "
            + streams.get(0)
            + (streams.size() > 1 ? " and " + (streams.size() - 1) + " more" : "")
            + " showed is "
            + (name.isEmpty() ? "normal." : "the known fault " + name + "."));
  }

  /** The narrowest pattern that fits a name. */
  private static String literal(String stream) {
    return stream.replaceAll("[*,\\s]", "?");
  }

  private Change configure(List<Settings.Entry> options, Settings own) {
    for (Settings.Entry entry : options) {
      require(
          JobOptions.isForDetection(entry) || own.entries().contains(entry),
          "'" + entry + "' differs from the job's own, and needs a restart");
    }
    List<Settings.Entry> wanted = detection(options);
    return new Change(
        new Controls(silences, faults, mutes, wanted, startedWith),
        "Configured: " + changes(configured, wanted) + ".");
  }

  private static String text(String given) {
    require(
        given.length() <= LONGEST_TEXT,
        "a pattern, a name or a comment has up to " + LONGEST_TEXT + " characters");
    return given;
  }

  private static void require(boolean holds, String cause) {
    if (!holds) {
      throw new UsageException(cause);
    }
  }
}
