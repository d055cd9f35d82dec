package io.wasserwatch.detect.incident;

import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.incident.IncidentStore.Fact;
import io.wasserwatch.detect.incident.IncidentStore.Membership;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The bytes of what incidents are made from. They exist from version 2 on. */
public final class IncidentSerializer {
  private IncidentSerializer() {}

  public static void writeOnset(AlertOnset onset, DataOutput out) throws IOException {
    out.writeUTF(onset.type().name());
    out.writeUTF(onset.stream());
    out.writeUTF(onset.group());
    writeText(onset.device(), out);
    Bytes.writeCount(out, onset.windowMillis());
    Bytes.writeCount(out, onset.age());
    Bytes.writeCount(out, onset.step());
    writeQuantity(onset.quantity(), out);
  }

  public static AlertOnset readOnset(DataInput in) throws IOException {
    return new AlertOnset(
        Alert.Type.valueOf(in.readUTF()),
        in.readUTF(),
        in.readUTF(),
        readText(in),
        Bytes.readCount(in),
        Bytes.readCount(in),
        Bytes.readCount(in),
        readQuantity(in));
  }

  public static void write(Fact fact, DataOutput out) throws IOException {
    if (fact instanceof Membership membership) {
      out.writeByte('m');
      out.writeUTF(membership.incident());
      out.writeUTF(membership.severity().name());
    } else if (fact instanceof StreamCount size) {
      out.writeByte('c');
      for (long field : new long[] {size.since, size.hour, size.thisHour, size.hourBefore}) {
        out.writeLong(field);
      }
    } else if (fact instanceof IncidentStore.Progress progress) {
      out.writeByte('p');
      out.writeLong(progress.onset());
      out.writeLong(progress.openAlerts());
    } else if (fact instanceof RecentClusters clusters) {
      out.writeByte('d');
      Bytes.writeAll(out, clusters.all, IncidentSerializer::writeCluster);
      out.writeLong(clusters.expiry);
    } else if (fact instanceof AlertRate rate) {
      out.writeByte('r');
      out.writeLong(rate.last);
      Bytes.writeByTime(out, rate.recent, (count, to) -> Bytes.writeCount(to, count));
      out.writeDouble(rate.onsets);
      out.writeDouble(rate.exposure);
    } else {
      throw new IllegalArgumentException("no stored form for " + fact.getClass());
    }
  }

  public static Fact read(DataInput in) throws IOException {
    return switch (in.readByte()) {
      case 'm' -> new Membership(in.readUTF(), Alert.Severity.valueOf(in.readUTF()));
      case 'c' -> readStreamCount(in);
      case 'p' -> new IncidentStore.Progress(in.readLong(), in.readLong());
      case 'd' -> readClusters(in);
      case 'r' -> readRate(in);
      default -> throw new IOException("the stored state of incidents is of no known kind");
    };
  }

  private static StreamCount readStreamCount(DataInput in) throws IOException {
    StreamCount size = new StreamCount(in.readLong());
    size.hour = in.readLong();
    size.thisHour = in.readLong();
    size.hourBefore = in.readLong();
    return size;
  }

  private static RecentClusters readClusters(DataInput in) throws IOException {
    RecentClusters clusters = new RecentClusters();
    clusters.all.addAll(Bytes.readAll(in, IncidentSerializer::readCluster));
    clusters.expiry = in.readLong();
    return clusters;
  }

  private static void writeCluster(OnsetCluster cluster, DataOutput out) throws IOException {
    out.writeLong(cluster.first);
    out.writeLong(cluster.last);
    Bytes.writeAll(out, cluster.quantities, IncidentSerializer::writeQuantity);
    out.writeBoolean(cluster.isInBurst);
    writeText(cluster.incident, out);
  }

  private static OnsetCluster readCluster(DataInput in) throws IOException {
    OnsetCluster cluster = new OnsetCluster(in.readLong(), in.readLong());
    cluster.quantities.addAll(Bytes.readAll(in, IncidentSerializer::readQuantity));
    cluster.isInBurst = in.readBoolean();
    cluster.incident = readText(in);
    return cluster;
  }

  private static void writeQuantity(Quantity quantity, DataOutput out) throws IOException {
    out.writeUTF(quantity.name());
    Bytes.writeAll(out, quantity.change(), (share, to) -> to.writeDouble(share));
  }

  private static Quantity readQuantity(DataInput in) throws IOException {
    return new Quantity(in.readUTF(), Bytes.readAll(in, DataInput::readDouble));
  }

  private static AlertRate readRate(DataInput in) throws IOException {
    AlertRate rate = new AlertRate(in.readLong());
    Bytes.readByTime(in, rate.recent, Bytes::readCount);
    rate.onsets = in.readDouble();
    rate.exposure = in.readDouble();
    return rate;
  }

  private static void writeText(@Nullable String text, DataOutput out) throws IOException {
    Bytes.writeOptional(out, text, (given, to) -> to.writeUTF(given));
  }

  private static @Nullable String readText(DataInput in) throws IOException {
    return Bytes.readOptional(in, from -> from.readUTF());
  }
}
