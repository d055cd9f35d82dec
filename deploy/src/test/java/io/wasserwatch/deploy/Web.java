package io.wasserwatch.deploy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.wasserwatch.cli.local.LocalBroker;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;

/** The JSON API of a server that a test starts on loopback. */
record Web(int port) {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  static Web onAFreePort() {
    return new Web(LocalBroker.free(0));
  }

  String url() {
    return "http://127.0.0.1:" + port;
  }

  /** The answer, or a missing node while the server gives none. */
  JsonNode get(String path) throws InterruptedException {
    return send(HttpRequest.newBuilder(URI.create(url() + path)));
  }

  JsonNode post(String path, String body) throws InterruptedException {
    return send(
        HttpRequest.newBuilder(URI.create(url() + path))
            .POST(HttpRequest.BodyPublishers.ofString(body)));
  }

  private static JsonNode send(HttpRequest.Builder request) throws InterruptedException {
    try {
      return new ObjectMapper()
          .readTree(
              HTTP.send(
                      request.timeout(Duration.ofMinutes(1)).build(),
                      HttpResponse.BodyHandlers.ofString())
                  .body());
    } catch (IOException notServing) {
      return MissingNode.getInstance();
    }
  }
}
