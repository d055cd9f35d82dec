package io.wasserwatch.job.sink;

import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.job.kafka.OpenAlertsTopic;
import java.io.DataInput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The output between two checkpoints, which is written in one transaction.
 *
 * @param run names the attempt of the job that made it
 * @param transactionalId serves this batch alone, so its last state is the batch's
 * @param markedOn where the transaction leaves its commit marker, if anywhere
 */
record OutputBatch(
    String run,
    long checkpoint,
    String transactionalId,
    @Nullable OpenAlertsTopic markedOn,
    OutputSpool records) {

  void writeTo(DataOutputStream out) throws IOException {
    out.writeUTF(run);
    out.writeLong(checkpoint);
    out.writeUTF(transactionalId);
    Bytes.writeOptional(
        out,
        markedOn,
        (topic, to) -> {
          to.writeUTF(topic.name());
          to.writeUTF(topic.id());
        });
    records.writeTo(out);
  }

  static OutputBatch readFrom(DataInput in, Path folder) throws IOException {
    return new OutputBatch(
        in.readUTF(),
        in.readLong(),
        in.readUTF(),
        in.readBoolean() ? new OpenAlertsTopic(in.readUTF(), in.readUTF()) : null,
        OutputSpool.readFrom(in, folder));
  }
}
