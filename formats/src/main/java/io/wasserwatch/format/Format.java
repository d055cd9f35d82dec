package io.wasserwatch.format;

import io.wasserwatch.detect.episode.Labelled;

/** The formats of input. */
public enum Format implements Labelled {
  AUTO("records"),
  /** Native records, or else plain fields. */
  JSON("JSON"),
  CSV("a table"),
  INFLUX("InfluxDB line protocol"),
  TELEGRAF("Telegraf JSON"),
  SENML("SenML"),
  CONNECT("Kafka Connect JSON"),
  OTLP("OTLP metrics"),
  PROMETHEUS("Prometheus text"),
  AVRO("Avro"),
  /** The text format of sktime and aeon. */
  TS("curves in the .ts format");

  public final String title;

  Format(String title) {
    this.title = title;
  }

  public boolean isJson() {
    return this == JSON || this == TELEGRAF || this == SENML || this == CONNECT;
  }
}
