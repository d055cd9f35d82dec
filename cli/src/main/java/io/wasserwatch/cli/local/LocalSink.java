package io.wasserwatch.cli.local;

import java.util.function.Consumer;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;

/** Hands elements to a consumer in this process. */
record LocalSink<T>(LocalHandle<Consumer<T>> consumer) implements Sink<T> {
  @Override
  public SinkWriter<T> createWriter(WriterInitContext context) {
    Consumer<T> target = consumer.get();
    return new SinkWriter<>() {
      @Override
      public void write(T element, Context place) {
        target.accept(element);
      }

      @Override
      public void flush(boolean atEnd) {}

      @Override
      public void close() {}
    };
  }
}
