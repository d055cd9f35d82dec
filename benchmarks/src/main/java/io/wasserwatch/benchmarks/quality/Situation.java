package io.wasserwatch.benchmarks.quality;

import io.wasserwatch.detect.episode.Alert;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Ordinary signals with a plain right result, from public reports of other tools' mistakes. */
enum Situation {
  /** A battery in whole percent drains slowly, and then fast. */
  CHARGE(5, 21) {
    @Override
    DoubleUnaryOperator signal(Random random) {
      return day -> Math.rint(95 - 0.6 * day - 8 * since(day) + 0.1 * random.nextGaussian());
    }
  },
  /** Memory that is collected now and then begins to leak. */
  LEAK(5, 21) {
    @Override
    DoubleUnaryOperator signal(Random random) {
      return day -> 700 + 300 * ((39.3 * day + random.nextDouble()) % 1) + 70 * since(day);
    }
  },
  /** A quarter of the readings become another sensor's. */
  CROSSTALK(5, 21) {
    @Override
    DoubleUnaryOperator signal(Random random) {
      DoubleSupplier own = wander(0.98, random);
      return day ->
          day >= ONSET && random.nextInt(4) == 0
              ? 60 + random.nextGaussian()
              : 30 + 8 * Math.sin(2 * Math.PI * day) + 2 * own.getAsDouble();
    }
  },
  /** A gap is filled with a straight line. */
  BRIDGED(5, 21) {
    @Override
    DoubleUnaryOperator signal(Random random) {
      return day -> 10 + (day < ONSET ? random.nextGaussian() : since(day) / 7);
    }
  },
  /** A machine switches six times as often, for the same share of the time. */
  HUNTING(5, 21) {
    @Override
    DoubleUnaryOperator signal(Random random) {
      return day ->
          Math.round(288 * day) / (day < ONSET ? 6 : 1) % 2 == 0
              ? 15 + random.nextGaussian()
              : 800 + 20 * random.nextGaussian();
    }
  },
  /** A nightly job stops coming. */
  JOB(5, 21) {
    @Override
    DoubleUnaryOperator signal(Random random) {
      return day ->
          10
              + random.nextGaussian()
              + (day < ONSET && isBetween(day, 2, 2.75) ? 70 + 4 * random.nextGaussian() : 0);
    }

    @Override
    boolean isRight(List<Alert> alerts) {
      return fired(alerts, ONSET, ONSET + 2).count() > 0 && pages(alerts, 4, ONSET) <= 1;
    }
  },
  /** During an alert the level takes a second step, towards normal. */
  SECOND_STEP(5, 16) {
    @Override
    DoubleUnaryOperator signal(Random random) {
      return day -> 0.1 * random.nextGaussian() + (day < ONSET ? 0 : day < ONSET + 0.5 ? 5 : 2);
    }

    @Override
    boolean isRight(List<Alert> alerts) {
      return fired(alerts, ONSET + 0.5, ONSET + 0.7).count() > 0;
    }
  },
  /** A shift of 0.7 deviations, too small for any one window. */
  SMALL_SHIFT(5, 16) {
    @Override
    DoubleUnaryOperator signal(Random random) {
      return day -> random.nextGaussian() + (day < ONSET ? 0 : 0.7);
    }

    @Override
    boolean isRight(List<Alert> alerts) {
      return fired(alerts, ONSET, ONSET + 1).count() > 0;
    }
  },
  HALVED(2, 19) {
    @Override
    DoubleUnaryOperator signal(Random random) {
      return day -> (day < ONSET ? 4.2 : 2.1) + 0.05 * random.nextGaussian();
    }

    @Override
    boolean isRight(List<Alert> alerts) {
      Alert last = alerts.isEmpty() ? null : alerts.get(alerts.size() - 1);
      return last != null
          && last.status() == Alert.Status.FIRING
          && last.rating().severity() == Alert.Severity.CRITICAL;
    }
  },
  CREEPS_TO_HALF(2, 19) {
    @Override
    DoubleUnaryOperator signal(Random random) {
      return day -> 4.2 - 0.5 * since(day) + 0.05 * random.nextGaussian();
    }

    @Override
    boolean isRight(List<Alert> alerts) {
      return HALVED.isRight(alerts);
    }
  },
  /** A pressure halves for an hour on five nights. */
  NIGHTLY(2, 19) {
    @Override
    DoubleUnaryOperator signal(Random random) {
      return day ->
          (day >= ONSET && isBetween(day, 2, 3) ? 2.1 : 4.2) + 0.05 * random.nextGaussian();
    }

    @Override
    boolean isRight(List<Alert> alerts) {
      return IntStream.range(ONSET, 19).allMatch(day -> pages(alerts, day, day + 0.2) > 0);
    }
  },
  /** A flat gauge moves by 0.4%. */
  TRIFLE(5, 17) {
    @Override
    DoubleUnaryOperator signal(Random random) {
      return day -> day < ONSET ? 24.77 : 24.87;
    }

    @Override
    boolean isRight(List<Alert> alerts) {
      return pages(alerts, 0, 17) == 0;
    }
  },
  /** A solar plant gives nothing for its sixth day. */
  DARK_DAY(1, 6) {
    @Override
    DoubleUnaryOperator signal(Random random) {
      return day ->
          day >= 5
              ? 0
              : Math.max(0, -Math.cos(2 * Math.PI * day)) * (3000 + 150 * random.nextGaussian());
    }

    @Override
    boolean isRight(List<Alert> alerts) {
      return fired(alerts, 3, 5).count() == 0 && fired(alerts, 5, 5 + 11 / 24.0).count() > 0;
    }
  };

  /** The day on which a fault begins. */
  private static final int ONSET = 14;

  private static final double DAY = (double) Duration.ofDays(1).toMillis();

  private final int minutesApart;
  private final int days;

  Situation(int minutesApart, int days) {
    this.minutesApart = minutesApart;
    this.days = days;
  }

  /** The reading at a time in days. It is asked in the order of time. */
  abstract DoubleUnaryOperator signal(Random random);

  /** By default: no page before the fault, an alert soon after, few more, and no recovery. */
  boolean isRight(List<Alert> alerts) {
    return pages(alerts, 0, ONSET) == 0
        && fired(alerts, ONSET, ONSET + (this == LEAK ? 2 : this == CHARGE ? 1 : 0.25)).count() > 0
        && fired(alerts, ONSET, days).count() <= (this == LEAK || this == CHARGE ? 5 : 3)
        && alerts.stream()
            .noneMatch(alert -> alert.status() == Alert.Status.RECOVERED && dayOf(alert) > ONSET);
  }

  /** The alerts of each of ten such streams. */
  List<List<Alert>> run(WasserwatchDetector detector, long seed) {
    Random random = new Random(seed + name().hashCode());
    return Stream.generate(() -> detector.alerts(stream(signal(random), minutesApart, days)))
        .limit(10)
        .toList();
  }

  static SampleStream stream(DoubleUnaryOperator signal, int minutesApart, int days) {
    double[] values = new double[days * DailyCycle.DAY / minutesApart];
    Arrays.setAll(
        values,
        row ->
            Math.rint(1e3 * signal.applyAsDouble((double) row * minutesApart / DailyCycle.DAY))
                / 1e3);
    return SampleStream.ofReadings(
        values, row -> SampleStream.START + 60_000L * minutesApart * row);
  }

  /** Noise of deviation 1, of which this share lasts to the next reading. */
  static DoubleSupplier wander(double memory, Random random) {
    double[] last = {random.nextGaussian()};
    return () -> {
      last[0] = memory * last[0] + Math.sqrt(1 - memory * memory) * random.nextGaussian();
      return last[0];
    };
  }

  static Stream<Alert> fired(List<Alert> alerts, double fromDay, double toDay) {
    return alerts.stream()
        .filter(
            alert ->
                alert.status() == Alert.Status.FIRING
                    && dayOf(alert) > fromDay
                    && dayOf(alert) <= toDay);
  }

  private static long pages(List<Alert> alerts, double fromDay, double toDay) {
    return fired(alerts, fromDay, toDay)
        .filter(alert -> alert.rating().severity() != Alert.Severity.INFO)
        .count();
  }

  static double dayOf(Alert alert) {
    return (double) (alert.time() - SampleStream.START) / DAY;
  }

  private static double since(double day) {
    return Math.max(0, day - ONSET);
  }

  private static boolean isBetween(double day, double fromHour, double toHour) {
    double hour = 24 * (day % 1) + 1e-6;
    return hour >= fromHour && hour < toHour;
  }
}
