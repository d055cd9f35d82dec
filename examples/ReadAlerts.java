import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Opens and closes a ticket for each episode. It takes the broker's HOST:PORT. */
public class ReadAlerts {
  public static void main(String[] args) throws Exception {
    Map<String, Object> config =
        Map.of(
            "bootstrap.servers", args[0],
            "group.id", "tickets",
            // Without this, you also see alerts that a failure rolled back, and then their repeats.
            "isolation.level", "read_committed",
            "auto.offset.reset", "earliest",
            "enable.auto.commit", false);
    var json = new ObjectMapper();
    var text = new StringDeserializer();
    try (var consumer = new KafkaConsumer<>(config, text, text)) {
      consumer.subscribe(List.of("wasserwatch.alerts"));
      while (true) {
        for (var record : consumer.poll(Duration.ofSeconds(1))) {
          handle(json.readTree(record.value()));
        }
        // A crash before this line repeats some alerts, so act on each id and status only once.
        consumer.commitSync();
      }
    }
  }

  static void handle(JsonNode alert) {
    String id = alert.get("id").asText();
    if (alert.get("status").asText().equals("firing")) {
      System.out.println("open " + id + " " + alert.get("stream") + " " + alert.get("summary"));
    } else {
      System.out.println("close " + id + " " + alert.get("reason").asText());
    }
  }
}
