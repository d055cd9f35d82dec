package io.wasserwatch.job.format;

/** The formats of input. */
enum Format {
  AUTO("records"),
  /** Native records, or else plain fields. */
  JSON("JSON"),
  CSV("a table"),
  INFLUX("InfluxDB line protocol"),
  TELEGRAF("Telegraf JSON"),
  SENML("SenML"),
  CONNECT("Kafka Connect JSON"),
  OTLP("OTLP metrics"),
  AVRO("Avro"),
  /** The text format of sktime and aeon. */
  TS("curves in the .ts format");

  final String title;

  Format(String title) {
    this.title = title;
  }

  boolean isJson() {
    return this == JSON || this == TELEGRAF || this == SENML || this == CONNECT;
  }
}
