package io.wasserwatch.job.format;

import java.io.IOException;
import java.io.Serializable;

/** The way to read one file, as it was settled when the file was opened. */
interface Content extends Serializable {
  void read(FileOrigin origin, Receiver receiver) throws IOException;
}
