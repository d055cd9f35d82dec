package io.wasserwatch.deploy;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.cli.local.LocalBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/** A Kubernetes API server on loopback, with etcd and no node. It knows FlinkDeployments. */
final class ApiServer {
  private final String etcd = Processes.installed("etcd");
  private final String server = Processes.installed("kube-apiserver");
  private final String kubectl = Processes.installed("kubectl");
  private final String helm = Processes.installed("helm");
  private final Path folder;
  private final Processes processes;
  private final String kubeconfig;

  ApiServer(Path folder, Processes processes) throws Exception {
    this.folder = folder;
    this.processes = processes;
    String store = Web.onAFreePort().url();
    processes.start(
        List.of(
            etcd,
            "--data-dir=etcd",
            "--listen-client-urls=" + store,
            "--advertise-client-urls=" + store,
            "--listen-peer-urls=" + Web.onAFreePort().url()));
    int port = LocalBroker.free(0);
    String token = UUID.randomUUID().toString();
    Files.writeString(folder.resolve("tokens.csv"), token + ",admin,1,system:masters\n");
    Files.writeString(folder.resolve("accounts.key"), privateKey());
    processes.start(
        List.of(
            server,
            "--etcd-servers=" + store,
            "--bind-address=127.0.0.1",
            "--advertise-address=127.0.0.1",
            "--endpoint-reconciler-type=none",
            "--secure-port=" + port,
            "--cert-dir=certs",
            "--token-auth-file=tokens.csv",
            "--authorization-mode=RBAC",
            "--service-cluster-ip-range=10.0.0.0/24",
            "--service-account-issuer=test",
            "--service-account-key-file=accounts.key",
            "--service-account-signing-key-file=accounts.key"));
    Path config =
        Files.writeString(
            folder.resolve("kubeconfig"),
            """
            clusters: [{name: test, cluster: {server: "https://127.0.0.1:%d", certificate-authority: certs/apiserver.crt}}]
            users: [{name: test, user: {token: %s}}]
            contexts: [{name: test, context: {cluster: test, user: test, namespace: plant}}]
            current-context: test
            """
                .formatted(port, token));
    kubeconfig = "--kubeconfig=" + config;
    processes.await(
        "the API server",
        () -> {
          Thread.sleep(500);
          return processes.exitOf(
                  processes.start(List.of(kubectl, kubeconfig, "get", "--raw=/readyz")))
              == 0;
        });
    create(Schemas.crd());
    kubectl("create", "namespace", "plant");
    kubectl("label", "namespace", "plant", "pod-security.kubernetes.io/enforce=restricted");
  }

  private static String privateKey() throws NoSuchAlgorithmException {
    byte[] key = KeyPairGenerator.getInstance("RSA").generateKeyPair().getPrivate().getEncoded();
    return "-----BEGIN PRIVATE KEY-----\n%s\n-----END PRIVATE KEY-----\n"
        .formatted(Base64.getMimeEncoder().encodeToString(key));
  }

  String create(JsonNode resource) throws Exception {
    return kubectl(
        "create", "-f", Files.writeString(folder.resolve("resource.json"), resource.toString()));
  }

  JsonNode get(String what) throws Exception {
    return Chart.YAML.readTree(kubectl("get", what, "--output=json"));
  }

  String kubectl(Object... args) throws Exception {
    return processes.run(Stream.concat(Stream.of(kubectl, kubeconfig), Stream.of(args)).toArray());
  }

  /** Starts Helm on the release {@code wasserwatch} of the chart. */
  Process helm(String verb, String... flags) throws IOException {
    String chart = Chart.FOLDER.toAbsolutePath().toString();
    return processes.start(
        Stream.concat(Stream.of(helm, kubeconfig, verb, "wasserwatch", chart), Stream.of(flags))
            .toList());
  }
}
