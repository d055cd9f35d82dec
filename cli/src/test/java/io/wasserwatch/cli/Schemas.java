package io.wasserwatch.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The published schemas. */
public enum Schemas {
  ALERT("alert"),
  SCORE("score"),
  EVALUATION("evaluation"),
  DEAD_LETTER("dead-letter");

  private final String name;

  Schemas(String name) {
    this.name = name;
  }

  /** What is wrong with the records, formats included; nothing if they are valid. */
  public List<String> faultsIn(List<JsonNode> records) throws IOException {
    SchemaRegistryConfig strict =
        SchemaRegistryConfig.builder().formatAssertionsEnabled(true).build();
    Schema schema =
        SchemaRegistry.withDefaultDialect(
                SpecificationVersion.DRAFT_2020_12,
                registry -> registry.schemaRegistryConfig(strict))
            .getSchema(Files.readString(Path.of("../docs/schemas", name + ".schema.json")));
    return records.stream()
        .flatMap(record -> schema.validate(record).stream().map(fault -> fault + " in " + record))
        .toList();
  }
}
