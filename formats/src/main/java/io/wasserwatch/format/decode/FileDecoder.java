package io.wasserwatch.format.decode;

import io.wasserwatch.format.Receiver;
import java.io.IOException;
import java.io.Serializable;

/** Reads one file in the format that was recognised when it was opened. */
public interface FileDecoder extends Serializable {
  /** Throws {@link EOFException} if the file breaks off. */
  void read(FileOrigin origin, Receiver receiver) throws IOException;
}
