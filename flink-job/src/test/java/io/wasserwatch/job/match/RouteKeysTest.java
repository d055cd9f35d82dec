package io.wasserwatch.job.match;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.detect.join.Routes;
import io.wasserwatch.job.option.FlinkOptions;
import java.util.Random;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.junit.jupiter.api.Test;

class RouteKeysTest {
  @Test
  void flinkSendsEachLaneToASubtaskOfItsOwn() {
    for (long route : new Random(1).longs(2000).toArray()) {
      assertThat(
              KeyGroupRangeAssignment.assignKeyToParallelOperator(
                  RouteKeys.of(route), FlinkOptions.MAX_PARALLELISM, Routes.LANES))
          .isEqualTo(Routes.laneOf(route));
    }
  }
}
