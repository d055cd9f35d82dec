package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.bytes.Bytes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * The bulk of a {@link DriftState}: each test's sampled views and scores, and the hours that have
 * ended. Once the samples are full, few windows change it, so it can be stored apart from the rest.
 * It is immutable.
 */
public final class SampledPast {
  private static final ViewMatrix NO_VIEWS = new ViewMatrix();
  private static final ScoreList NO_SCORES = new ScoreList();

  private final List<ViewMatrix> views;
  private final List<ScoreList> scores;
  private final List<Hours.Hour> hours;

  private SampledPast(List<ViewMatrix> views, List<ScoreList> scores, List<Hours.Hour> hours) {
    this.views = views;
    this.scores = scores;
    this.hours = hours;
  }

  static SampledPast of(ReferenceModel model) {
    SampledPast past = new SampledPast(new ArrayList<>(), new ArrayList<>(), model.hours.ended);
    for (DriftTest test : ReferenceModel.ALL) {
      ViewMatrix views = model.of(test).normal.items;
      ScoreList scores = model.of(test).history.scores.items;
      past.views.add(views.isEmpty() ? NO_VIEWS : views.prefix(Long.MAX_VALUE));
      past.scores.add(scores.isEmpty() ? NO_SCORES : scores.copy());
    }
    return past;
  }

  void putInto(ReferenceModel model) {
    model.hours.ended = hours;
    for (int i = 0; i < views.size(); i++) {
      Reference reference = model.of(ReferenceModel.ALL.get(i));
      reference.normal.items = views.get(i).prefix(Long.MAX_VALUE);
      reference.history.scores.items = scores.get(i).copy();
    }
  }

  /** Whether the model still has this past. */
  @SuppressWarnings("ReferenceEquality") // The list is replaced whenever it changes.
  boolean isIn(ReferenceModel model) {
    boolean isSame = hours == model.hours.ended;
    for (int i = 0; isSame && i < views.size(); i++) {
      Reference reference = model.of(ReferenceModel.ALL.get(i));
      isSame =
          views.get(i).isSameAs(reference.normal.items)
              && scores.get(i).isSameAs(reference.history.scores.items);
    }
    return isSame;
  }

  public void writeTo(DataOutput out) throws IOException {
    Bytes.writeAll(out, views, ViewMatrix::writeTo);
    Bytes.writeAll(out, scores, ScoreList::writeTo);
    Bytes.writeAll(out, hours, ReferenceModelSerializer::writeHour);
  }

  public static SampledPast readFrom(DataInput in) throws IOException {
    return new SampledPast(
        Bytes.readAll(in, ViewMatrix::readFrom),
        Bytes.readAll(in, ScoreList::readFrom),
        Bytes.readAll(in, ReferenceModelSerializer::readHour));
  }
}
