package io.wasserwatch.detect.outlier;

import io.wasserwatch.bytes.Bytes;
import io.wasserwatch.detect.Alert;
import io.wasserwatch.detect.AlertSerializer;
import io.wasserwatch.detect.Detail;
import io.wasserwatch.detect.Episodes;
import io.wasserwatch.detect.Figures;
import io.wasserwatch.function.Metric;
import io.wasserwatch.window.Window;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the answers to one stream's inquiries into outlier episodes. */
public final class OutlierDetector {
  private Episodes episodes = new Episodes();
  private int alone;
  private int calm;

  /** Takes the stream's next inquiry, and the answers of all shards that hold any window. */
  public void observe(
      Inquiry inquiry, List<Answer> answers, OutlierRule rule, Consumer<Alert> alerts) {
    Sighting nearest =
        Stream.concat(
                Stream.ofNullable(inquiry.sighted),
                answers.stream().flatMap(a -> Stream.ofNullable(a.nearest())))
            .min(inquiry.tolerance.order())
            .orElse(null);
    if (inquiry.stage == Inquiry.Stage.ACCEPTED) {
      accept(inquiry.window(), nearest, rule.metric(), alerts);
      return;
    }
    boolean accompanied = nearest != null && inquiry.tolerance.admits(nearest);
    // A stream whose neighbours have all stopped, or are late, has not moved away from them.
    boolean proven =
        !accompanied
            && answers.stream().allMatch(Answer::thorough)
            && answers.stream().anyMatch(Answer::hasCompanion);
    alone = proven ? Math.min(OutlierRule.CONFIRM, alone + 1) : 0;
    calm = accompanied ? Math.min(OutlierRule.CALM, calm + 1) : 0;
    if (nearest == null) {
      return;
    }
    Metric metric = rule.metric();
    double usual = metric.fromNorm(inquiry.usualNorm);
    Alert.Evidence evidence =
        evidence(
            inquiry.window(),
            nearest,
            metric.fromNorm(inquiry.tolerance.of(nearest)),
            usual,
            metric);
    String away = Figures.of(evidence.distance()) + " away";
    if (episodes.open() == null && alone == OutlierRule.CONFIRM) {
      String summary =
          "has left its neighbours: the nearest stream, "
              + nearest.neighbour()
              + ", is "
              + away
              + (usual == 0
                  ? "; one used to be identical"
                  : "; one used to be within " + Figures.of(usual));
      alerts.accept(
          episodes.fire(Alert.Type.OUTLIER, inquiry.window().series(), null, evidence, summary));
    } else if (episodes.open() != null && calm == OutlierRule.CALM) {
      String summary = "has a close neighbour again: " + nearest.neighbour() + " is " + away;
      alerts.accept(episodes.resolve(Alert.Status.RECOVERED, evidence, summary));
    }
  }

  /** Ends an open episode because the stream is being forgotten. */
  public void expire(long time, Consumer<Alert> alerts) {
    episodes.expire(time, "the stream has had no window to compare for too long", alerts);
  }

  private void accept(
      Window window, @Nullable Sighting nearest, Metric metric, Consumer<Alert> alerts) {
    alone = 0;
    calm = 0;
    Alert open = episodes.open();
    if (open == null) {
      return;
    }
    if (nearest != null && open.evidence().detail() instanceof Detail.Isolation before) {
      Alert.Evidence evidence =
          evidence(window, nearest, open.evidence().threshold(), before.usualDistance(), metric);
      alerts.accept(
          episodes.resolve(
              Alert.Status.REBASELINED, evidence, "its place in the group is learned anew"));
    } else {
      episodes.expire(window.span().end(), "no other stream is left to compare it with", alerts);
    }
  }

  private static Alert.Evidence evidence(
      Window window, Sighting nearest, double threshold, double usual, Metric metric) {
    return Alert.Evidence.detailed(
        window.span(),
        metric.toString(),
        metric.fromNorm(nearest.norm()),
        threshold,
        new Detail.Isolation(nearest.neighbour(), usual));
  }

  public void writeTo(DataOutput out) throws IOException {
    AlertSerializer.writeEpisodes(episodes, out);
    Bytes.writeCount(out, alone);
    Bytes.writeCount(out, calm);
  }

  public static OutlierDetector readFrom(DataInput in, int version) throws IOException {
    OutlierDetector detector = new OutlierDetector();
    detector.episodes = AlertSerializer.readEpisodes(in, version);
    detector.alone = Bytes.readSize(in);
    detector.calm = Bytes.readSize(in);
    return detector;
  }
}
