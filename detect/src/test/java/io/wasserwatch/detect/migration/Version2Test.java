package io.wasserwatch.detect.migration;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.detect.bytes.ByteArrays;
import io.wasserwatch.detect.bytes.Layout;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Detail;
import io.wasserwatch.detect.episode.Episodes;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class Version2Test {
  private static final FormatParts.Alert OPEN =
      new FormatParts.Alert(
          "its-id",
          "OUTLIER",
          "FIRING",
          "pump",
          "",
          Optional.empty(),
          60_000,
          new FormatParts.Evidence(
              new FormatParts.Span(0, 60_000, 12),
              "w2",
              5,
              1,
              Optional.empty(),
              Optional.of(new FormatParts.Isolation("other", 0.5))),
          "has left its neighbours");

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void anOpenAlertOfEitherReleaseIsReadWithItsTimer(int version) {
    Format2.RatedAlert rated =
        new Format2.RatedAlert(
            OPEN,
            new Format2.Rating("WARNING", Optional.empty(), 0, false),
            Optional.empty(),
            "its-incident");
    Object stored =
        version == 1
            ? new Format1.Outliers(new Format1.Episodes(Optional.of(OPEN), 60_000, 0), 3, 0, 77)
            : new Format2Matching.Outliers(
                new Format2.Episodes(Optional.of(rated), 60_000, 0), 3, 0, 77);
    Map.Entry<Episodes, Long> read =
        ByteArrays.read(
            Layout.bytesOf(stored),
            in ->
                StateFormat.read(
                    "outliers",
                    version,
                    in,
                    today -> Map.entry(Layout.read(Episodes.class, today), today.readLong())));
    Alert open = requireNonNull(read.getKey().open());
    assertThat(open.id()).isEqualTo("its-id");
    assertThat(open.evidence().detail()).isEqualTo(new Detail.Isolation("other", 0.5));
    assertThat(read.getValue()).isEqualTo(77);
  }
}
