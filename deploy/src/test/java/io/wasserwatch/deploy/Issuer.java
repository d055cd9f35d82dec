package io.wasserwatch.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import io.wasserwatch.cli.local.LocalBroker;
import io.wasserwatch.cli.local.WebServer;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.apache.kafka.common.security.oauthbearer.OAuthBearerLoginCallbackHandler;
import org.apache.kafka.common.security.oauthbearer.OAuthBearerLoginModule;
import org.apache.kafka.common.security.oauthbearer.OAuthBearerValidatorCallbackHandler;
import org.jose4j.jwk.JsonWebKeySet;
import org.jose4j.jwk.RsaJsonWebKey;
import org.jose4j.jwk.RsaJwkGenerator;
import org.jose4j.jws.JsonWebSignature;
import org.jose4j.jwt.JwtClaims;
import org.jose4j.lang.JoseException;

/** An OAuth token endpoint for one client, and a broker's listener that takes only its tokens. */
final class Issuer implements AutoCloseable {
  static final String SECRET = "Zq7kettleXw";
  private static final String ALLOWED = "org.apache.kafka.sasl.oauthbearer.allowed.urls";
  private static final String MODULE = OAuthBearerLoginModule.class.getName();

  private final RsaJsonWebKey key = RsaJwkGenerator.generateJwk(2048);
  private final WebServer server = new WebServer("127.0.0.1", 0, this::answer);
  private final String listener = "127.0.0.1:" + LocalBroker.free(0);

  /** A login that the product lacks, as a cloud's is. Tests add it as a jar. */
  public static final class AddedLogin extends OAuthBearerLoginCallbackHandler {}

  Issuer() throws JoseException {
    System.setProperty(ALLOWED, server.address() + "keys");
  }

  private void answer(HttpExchange exchange) throws IOException {
    String login =
        "Basic " + Base64.getEncoder().encodeToString(("watch:" + SECRET).getBytes(UTF_8));
    if (exchange.getRequestURI().getPath().equals("/keys")) {
      WebServer.reply(exchange, 200, "application/json", new JsonWebKeySet(key).toJson());
    } else if (login.equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
      WebServer.reply(exchange, 200, "application/json", "{\"access_token\":\"" + token() + "\"}");
    } else {
      WebServer.reply(exchange, 401, "application/json", "{}");
    }
  }

  private String token() throws IOException {
    JwtClaims claims = new JwtClaims();
    claims.setSubject("watch");
    claims.setIssuedAtToNow();
    claims.setExpirationTimeMinutesInTheFuture(60);
    JsonWebSignature token = new JsonWebSignature();
    token.setPayload(claims.toJson());
    token.setKey(key.getPrivateKey());
    token.setAlgorithmHeaderValue("RS256");
    try {
      return token.getCompactSerialization();
    } catch (JoseException unsigned) {
      throw new IOException(unsigned);
    }
  }

  /** The broker's properties, given the port of its open listener. */
  Map<String, String> broker(int port) {
    String controller = "127.0.0.1:" + LocalBroker.free(0);
    String prefix = "listener.name.oauth.oauthbearer.sasl.";
    return Map.of(
        "listeners",
        "CLIENT://127.0.0.1:%d,CONTROLLER://%s,OAUTH://%s".formatted(port, controller, listener),
        "controller.quorum.voters",
        "1@" + controller,
        "listener.security.protocol.map",
        "CLIENT:PLAINTEXT,CONTROLLER:PLAINTEXT,OAUTH:SASL_PLAINTEXT",
        "sasl.enabled.mechanisms",
        "OAUTHBEARER",
        "sasl.oauthbearer.jwks.endpoint.url",
        server.address() + "keys",
        prefix + "jaas.config",
        MODULE + " required;",
        prefix + "server.callback.handler.class",
        OAuthBearerValidatorCallbackHandler.class.getName());
  }

  /** The chart's values that log in. The secret is in the variable {@code CLIENT_SECRET}. */
  String values() {
    return """
        javaOptions: -D%s=%stoken
        options:
          kafka: %s
          kafka-property:
            security.protocol: SASL_PLAINTEXT
            sasl.mechanism: OAUTHBEARER
            sasl.jaas.config: %s required;
            sasl.login.callback.handler.class: %s
            sasl.oauthbearer.token.endpoint.url: %stoken
            sasl.oauthbearer.client.credentials.client.id: watch
            sasl.oauthbearer.client.credentials.client.secret: ${env:CLIENT_SECRET}
        """
        .formatted(
            ALLOWED,
            server.address(),
            listener,
            MODULE,
            AddedLogin.class.getName(),
            server.address());
  }

  /** Writes a jar with {@link AddedLogin} into a folder. */
  static void addLoginTo(Path folder) throws IOException {
    String name = AddedLogin.class.getName().replace('.', '/') + ".class";
    try (JarOutputStream jar =
            new JarOutputStream(
                Files.newOutputStream(Files.createDirectories(folder).resolve("login.jar")));
        InputStream bytes = Issuer.class.getResourceAsStream("/" + name)) {
      jar.putNextEntry(new JarEntry(name));
      bytes.transferTo(jar);
    }
  }

  @Override
  public void close() {
    server.close();
    System.clearProperty(ALLOWED);
  }
}
