package io.wasserwatch.cli.collisions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.Outcome;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.imageio.ImageIO;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CollisionsCommandTest {
  /** The paper's equations, written out apart from the library. */
  private static double predicted(String experiment, double c) {
    return experiment.equals("cosine")
        ? 1 - Math.acos(c) / Math.PI
        : Erf.erf(1 / (c * Math.sqrt(2)))
            - c * Math.sqrt(2 / Math.PI) * (1 - Math.exp(-0.5 / (c * c)));
  }

  @Test
  void observedRatesFollowTheoryAndArePlotted(@TempDir Path parent) throws IOException {
    Path folder = parent.resolve("new/plots");
    List<JsonNode> lines = Outcome.of("collisions", "--out", folder, "--seed", 77).json();

    Map<String, Double> slopes = new HashMap<>();
    Set<String> names = new HashSet<>();
    for (JsonNode line : lines) {
      String experiment = line.get("experiment").asText();
      String embedding = line.get("embedding").asText();
      names.add(experiment + " " + embedding);
      double squares = 0;
      for (JsonNode pair : line.get("pairs")) {
        double gap =
            pair.get("observed").asDouble() - predicted(experiment, pair.get("exact").asDouble());
        squares += gap * gap;
      }
      assertThat(line.get("pairs")).hasSizeGreaterThanOrEqualTo(200);
      assertThat(Math.sqrt(squares / line.get("pairs").size()))
          .isCloseTo(line.get("rms").asDouble(), within(1e-9))
          .isLessThan(embedding.equals("chebyshev") ? 0.02 : 0.035);
      if (line.has("convergence")) {
        slopes.put(embedding, line.at("/convergence/slope").asDouble());
      }
    }
    assertThat(names)
        .hasSameSizeAs(lines)
        .hasSize(9)
        .contains("cosine chebyshev", "l2 sobol", "w2 monte-carlo");
    assertThat(slopes.get("monte-carlo")).isCloseTo(-0.5, within(0.07));
    assertThat(slopes.get("sobol")).isCloseTo(-1, within(0.15));
    for (String name :
        List.of("collisions-cosine", "collisions-l2", "collisions-w2", "convergence")) {
      BufferedImage image = ImageIO.read(folder.resolve(name + ".png").toFile());
      int[] pixels =
          image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
      assertThat(Arrays.stream(pixels).filter(pixel -> (pixel & 0xFFFFFF) == 0x0072B2).count())
          .as("Sobol's dots in %s", name)
          .isGreaterThan(500);
    }
  }

  @Test
  void theManualHasTheFiguresOfTheTable() throws IOException {
    Outcome outcome = Outcome.of("collisions", "--output", "text");
    List<String> manual = Files.readAllLines(Path.of("../docs/method.md"));
    List<String> rows =
        outcome.out().lines().filter(line -> line.matches("(cosine|l2|w2) .*")).toList();
    assertThat(rows).hasSize(3);
    for (String row : rows) {
      String[] cells = row.split(" +", 2);
      String figures = "| " + cells[1].replaceAll(" +", " | ") + " |";
      assertThat(manual)
          .anyMatch(line -> line.startsWith("| `" + cells[0]) && line.endsWith(figures));
    }
    assertThat(outcome.err()).contains("--out");
  }

  @Test
  void aFileInPlaceOfTheFolderIsNamedBeforeAnyWork(@TempDir Path parent) throws IOException {
    Outcome outcome = Outcome.of("collisions", "--out", Files.createFile(parent.resolve("taken")));
    assertThat(outcome.exit()).isEqualTo(1);
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.err()).contains("taken", "folder").hasLineCount(1);
  }
}
