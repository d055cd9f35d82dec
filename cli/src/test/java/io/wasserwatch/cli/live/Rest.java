package io.wasserwatch.cli.live;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.Outcome;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;

/** The REST pages of a local Flink cluster with one job. */
record Rest(URI address) {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  String page(String path) throws Exception {
    return send(HttpRequest.newBuilder(address.resolve(path)));
  }

  JsonNode json(String path) throws Exception {
    return Outcome.parse(page(path));
  }

  String job() throws Exception {
    return "/jobs/" + json("/jobs").at("/jobs/0/id").asText();
  }

  int statusOf(String method, String path) throws Exception {
    HttpRequest.BodyPublisher body =
        method.equals("GET")
            ? HttpRequest.BodyPublishers.noBody()
            : HttpRequest.BodyPublishers.ofString("{}");
    return HTTP.send(
            HttpRequest.newBuilder(address.resolve(path)).method(method, body).build(),
            HttpResponse.BodyHandlers.discarding())
        .statusCode();
  }

  private static String send(HttpRequest.Builder request) throws Exception {
    return HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString()).body();
  }
}
