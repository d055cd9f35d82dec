package io.wasserwatch.detect.outlier;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.bytes.Bytes;
import io.wasserwatch.detect.duplicate.Routes;
import io.wasserwatch.function.Curve;
import io.wasserwatch.window.Window;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What one stream has learned of its neighbours. A window for which none that is close enough was
 * sighted opens an inquiry, which lasts until the stream has company again or is accepted.
 *
 * <p>The history is pinned once it is full, or a stream could creep away unnoticed. Only spells
 * alone that have ended join it then, so a stream that often strays is given more room.
 */
public final class Company {
  private static final int COMPANIONS = 4;

  /** What the history was learned under. Under anything else it means nothing. */
  private String basis = "";

  private History history = new History();
  private long learnsSince;
  private long learned;

  /** The last different neighbours, latest last. */
  private List<String> companions = new ArrayList<>();

  /** Of the current inquiry: its windows without a close neighbour, and the worst of them. */
  private int alone;

  private @Nullable Sighting furthest;

  /** When the inquiry's first window ended. Version 1 did not store it. */
  private @Nullable Long aloneSince;

  private int calm;

  /** Takes the stream's next window and what was sighted for it, and says what to look into. */
  public Optional<Inquiry> next(Window window, List<Sighting> sightings, OutlierRule rule) {
    String current = rule.metric() + " " + Routes.kind(window, rule.routing());
    Sighting nearest = sightings.stream().min(Sighting.NEAREST).orElse(null);
    if (!basis.equals(current)) {
      basis = current;
      return startOver(window, nearest);
    }
    boolean warm =
        learned >= rule.warmUpWindows() && window.span().end() - learnsSince >= rule.warmUpMillis();
    Tolerance tolerance = warm ? history.tolerance(window.function() instanceof Curve) : null;
    if (tolerance == null) {
      learn(window, nearest);
      return Optional.empty();
    }
    Sighting best = sightings.stream().min(tolerance.order()).orElse(null);
    boolean accompanied = best != null && tolerance.admits(best);
    if (accompanied && alone == 0) {
      if (history.size() < History.CAPACITY) {
        learn(window, nearest);
      }
      remember(requireNonNull(best).neighbour());
      return Optional.empty();
    }
    if (aloneSince == null) {
      aloneSince = window.span().end();
    }
    if (!accompanied
        && alone >= rule.acceptAfter()
        && window.span().end() - aloneSince >= rule.acceptAfterMillis()) {
      return startOver(window, nearest);
    }
    Inquiry inquiry =
        new Inquiry(
            window,
            accompanied ? Inquiry.Stage.ACCOMPANIED : Inquiry.Stage.SUSPECT,
            tolerance,
            history.usualNorm(),
            List.copyOf(companions),
            best);
    follow(window, accompanied, best);
    return Optional.of(inquiry);
  }

  private void follow(Window window, boolean accompanied, @Nullable Sighting best) {
    calm = accompanied ? calm + 1 : 0;
    if (!accompanied) {
      if (alone++ == 0 || best == null || (furthest != null && best.norm() > furthest.norm())) {
        furthest = best;
      }
    } else if (calm == OutlierRule.CALM) {
      if (alone >= OutlierRule.CONFIRM) {
        history.add(furthest, window.span().samples());
      }
      endInquiry();
    }
  }

  private void learn(Window window, @Nullable Sighting nearest) {
    if (!window.function().hasFewValues()) {
      learned++;
      history.add(nearest, window.span().samples());
      if (nearest != null) {
        remember(nearest.neighbour());
      }
    }
  }

  private void remember(String neighbour) {
    companions.remove(neighbour);
    companions.add(neighbour);
    companions.subList(0, Math.max(0, companions.size() - COMPANIONS)).clear();
  }

  private Optional<Inquiry> startOver(Window window, @Nullable Sighting nearest) {
    boolean inquiring = alone > 0;
    history = new History();
    learnsSince = window.span().start();
    learned = 0;
    companions.clear();
    endInquiry();
    learn(window, nearest);
    return inquiring
        ? Optional.of(
            new Inquiry(
                window, Inquiry.Stage.ACCEPTED, new Tolerance(0, 0, 0), 0, List.of(), nearest))
        : Optional.empty();
  }

  private void endInquiry() {
    alone = 0;
    calm = 0;
    furthest = null;
    aloneSince = null;
  }

  public void writeTo(DataOutput out) throws IOException {
    out.writeUTF(basis);
    history.writeTo(out);
    out.writeLong(learnsSince);
    Bytes.writeCount(out, learned);
    Bytes.writeAll(out, companions, (name, to) -> to.writeUTF(name));
    Bytes.writeCount(out, alone);
    Bytes.writeOptional(out, furthest, Sighting::writeTo);
    Bytes.writeCount(out, calm);
    Bytes.writeOptional(out, aloneSince, (time, to) -> to.writeLong(time));
  }

  public static Company readFrom(DataInput in, int version) throws IOException {
    Company company = new Company();
    company.basis = in.readUTF();
    company.history = History.readFrom(in);
    company.learnsSince = in.readLong();
    company.learned = Bytes.readCount(in);
    company.companions = Bytes.readAll(in, from -> from.readUTF());
    company.alone = Bytes.readSize(in);
    company.furthest = Bytes.readOptional(in, Sighting::readFrom);
    company.calm = Bytes.readSize(in);
    company.aloneSince = version < 2 ? null : Bytes.readOptional(in, DataInput::readLong);
    return company;
  }
}
