package io.wasserwatch.benchmarks.quality;

import java.util.List;

/** A way to find drift, which sees each window only after those before it. */
interface Detector {
  String title();

  List<AlertRows> episodes(SampleStream stream);
}
