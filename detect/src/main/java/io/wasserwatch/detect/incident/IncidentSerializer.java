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
  }

  public static AlertOnset readOnset(DataInput in) throws IOException {
    return new AlertOnset(
        Alert.Type.valueOf(in.readUTF()),
        in.readUTF(),
        in.readUTF(),
        readText(in),
        Bytes.readCount(in));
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
    } else if (fact instanceof DeviceAlerts device) {
      out.writeByte('d');
      out.writeLong(device.start);
      out.writeLong(device.expiry);
      Bytes.writeAll(out, device.streams, (name, to) -> to.writeUTF(name));
      out.writeBoolean(device.isInBurst);
      writeText(device.incident, out);
    } else if (fact instanceof AlertRate rate) {
      out.writeByte('r');
      for (long field : new long[] {rate.last, rate.expiry, rate.burstStart, rate.burstSeen}) {
        out.writeLong(field);
      }
      Bytes.writeByTime(out, rate.recent, (count, to) -> Bytes.writeCount(to, count));
      out.writeDouble(rate.onsets);
      out.writeDouble(rate.exposure);
      out.writeBoolean(rate.isBursting);
      writeText(rate.incident, out);
    } else {
      throw new IllegalArgumentException("no stored form for " + fact.getClass());
    }
  }

  public static Fact read(DataInput in) throws IOException {
    return switch (in.readByte()) {
      case 'm' -> new Membership(in.readUTF(), Alert.Severity.valueOf(in.readUTF()));
      case 'c' -> readStreamCount(in);
      case 'd' -> readDevice(in);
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

  private static DeviceAlerts readDevice(DataInput in) throws IOException {
    DeviceAlerts device = new DeviceAlerts(in.readLong());
    device.expiry = in.readLong();
    device.streams.addAll(Bytes.readAll(in, from -> from.readUTF()));
    device.isInBurst = in.readBoolean();
    device.incident = readText(in);
    return device;
  }

  private static AlertRate readRate(DataInput in) throws IOException {
    AlertRate rate = new AlertRate(in.readLong());
    rate.expiry = in.readLong();
    rate.burstStart = in.readLong();
    rate.burstSeen = in.readLong();
    Bytes.readByTime(in, rate.recent, Bytes::readCount);
    rate.onsets = in.readDouble();
    rate.exposure = in.readDouble();
    rate.isBursting = in.readBoolean();
    rate.incident = readText(in);
    return rate;
  }

  private static void writeText(@Nullable String text, DataOutput out) throws IOException {
    Bytes.writeOptional(out, text, (given, to) -> to.writeUTF(given));
  }

  private static @Nullable String readText(DataInput in) throws IOException {
    return Bytes.readOptional(in, from -> from.readUTF());
  }
}
