package io.wasserwatch.job.operator;

import io.wasserwatch.detect.duplicate.Comparison;
import io.wasserwatch.detect.duplicate.MatchRule;
import io.wasserwatch.detect.outlier.Inquiry;
import io.wasserwatch.detect.outlier.OutlierRule;
import io.wasserwatch.job.option.Settings;
import io.wasserwatch.job.state.Parcel;
import io.wasserwatch.job.state.Stored;
import io.wasserwatch.job.state.Timed;
import io.wasserwatch.window.Series;
import io.wasserwatch.window.Window;
import io.wasserwatch.window.WindowSpec;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.typeutils.base.LongSerializer;

/** A step of matching. It keeps parcels until they are due, and then takes them all at once. */
abstract class ParcelOperator<O> extends TimedOperator<Parcel, O> {
  private static final long serialVersionUID = 1;

  /** The tag of the timer that {@link #keep} sets. Every other timer's tag is a due time. */
  private static final long EXPIRY = Long.MIN_VALUE;

  private final ListStateDescriptor<Parcel> parcels =
      new ListStateDescriptor<>("parcels", Stored.PARCEL.info());

  ParcelOperator(Settings settings, boolean bounded) {
    super(settings, bounded);
  }

  /** Takes the parcels of one time, and returns how much longer they are needed. */
  abstract long deliver(long due, List<Parcel> arrived) throws Exception;

  /** Called when a value that was given to {@link #keep} has not been renewed in time. */
  void expire(long time) throws IOException {}

  @Override
  final void take(Parcel parcel) throws Exception {
    shelf(parcel.due()).add(parcel);
    wakeAt(parcel.due(), parcel.due());
  }

  @Override
  final void wake(long time, long tag) throws Exception {
    if (tag == EXPIRY) {
      // The last watermark is the end of the input, which resolves nothing.
      if (now() != Long.MAX_VALUE) {
        expire(time);
      }
      return;
    }
    long longer = time == tag ? deliver(time, parcelsAt(time)) : 0;
    if (longer == 0) {
      shelf(tag).clear();
    } else {
      wakeAt(time + longer + 1, tag);
    }
  }

  /** Stores a stream's value until it has had no window for {@code --forget-after}. */
  final <T> void keep(ValueState<Timed<T>> state, T value, Series series, long due)
      throws IOException {
    drop(state);
    WindowSpec spec = series.spec();
    long between = spec.unit() == WindowSpec.Unit.TIME ? spec.slide() : 0;
    long until = due + between + rules.of(series).forgetAfter();
    state.update(new Timed<>(value, until));
    if (!bounded) {
      wakeAt(until, EXPIRY);
    }
  }

  final <T> void drop(ValueState<Timed<T>> state) throws IOException {
    Timed<T> stored = state.value();
    if (stored != null) {
      cancel(stored.timer(), EXPIRY);
      state.clear();
    }
  }

  /** This key's windows that may be within the horizon of those that are due now. */
  final List<Window> windowsAround(long due, List<Parcel> arrived, MatchRule rule)
      throws Exception {
    List<Window> windows = new ArrayList<>();
    for (long other : rule.slotsAround(due)) {
      windows.addAll(windowsIn(other == due ? arrived : parcelsAt(other)));
    }
    return windows;
  }

  /**
   * The windows, in order. A restore under another metric may leave some that it cannot measure.
   */
  final List<Window> windowsIn(List<Parcel> arrived) {
    List<Window> windows = new ArrayList<>();
    for (Parcel parcel : arrived) {
      if (parcel instanceof Parcel.OfWindow of
          && ruleOf(of.window().series()).metric().canMeasure(of.window().function())) {
        windows.add(of.window());
      }
    }
    windows.sort(Comparator.comparingLong(Window::step));
    return windows;
  }

  /** The comparisons, by the step of the window that was compared. */
  static Map<Long, List<Comparison>> comparisonsIn(List<Parcel> arrived) {
    return arrived.stream()
        .filter(Parcel.OfComparison.class::isInstance)
        .map(parcel -> ((Parcel.OfComparison) parcel).comparison())
        .collect(Collectors.groupingBy(Comparison::step));
  }

  /** The inquiries, in order, but for those that the metric cannot measure. */
  final List<Inquiry> inquiriesIn(List<Parcel> arrived) {
    return only(Parcel.OfInquiry.class, arrived)
        .map(Parcel.OfInquiry::inquiry)
        .filter(one -> ruleOf(one.window().series()).metric().canMeasure(one.window().function()))
        .sorted(
            Comparator.comparingLong((Inquiry one) -> one.window().step())
                .thenComparing(one -> one.window().stream()))
        .toList();
  }

  static <P extends Parcel> Stream<P> only(Class<P> kind, List<Parcel> arrived) {
    return arrived.stream().filter(kind::isInstance).map(kind::cast);
  }

  final OutlierRule outlierRuleOf(Window window) {
    return rules.of(window.series()).outlier(window.series());
  }

  final MatchRule ruleOf(Series series) {
    return rules.of(series).match(series);
  }

  private List<Parcel> parcelsAt(long due) throws Exception {
    List<Parcel> all = new ArrayList<>();
    Iterable<Parcel> stored = shelf(due).get();
    if (stored != null) {
      stored.forEach(all::add);
    }
    return all;
  }

  private ListState<Parcel> shelf(long due) throws Exception {
    return getPartitionedState(due, LongSerializer.INSTANCE, parcels);
  }
}
