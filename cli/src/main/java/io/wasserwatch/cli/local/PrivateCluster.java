package io.wasserwatch.cli.local;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.configuration.BlobServerOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.runtime.blob.BlobServer;
import org.apache.flink.runtime.dispatcher.DispatcherGateway;
import org.apache.flink.runtime.dispatcher.DispatcherRestEndpoint;
import org.apache.flink.runtime.dispatcher.SessionDispatcherFactory;
import org.apache.flink.runtime.dispatcher.runner.DefaultDispatcherRunnerFactory;
import org.apache.flink.runtime.entrypoint.component.DefaultDispatcherResourceManagerComponentFactory;
import org.apache.flink.runtime.entrypoint.component.DispatcherResourceManagerComponent;
import org.apache.flink.runtime.entrypoint.component.DispatcherResourceManagerComponentFactory;
import org.apache.flink.runtime.heartbeat.HeartbeatServices;
import org.apache.flink.runtime.metrics.MetricRegistry;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.runtime.resourcemanager.StandaloneResourceManagerFactory;
import org.apache.flink.runtime.rest.HttpMethodWrapper;
import org.apache.flink.runtime.rest.RestEndpointFactory;
import org.apache.flink.runtime.rest.handler.RestHandlerConfiguration;
import org.apache.flink.runtime.rest.handler.RestHandlerSpecification;
import org.apache.flink.runtime.rpc.FatalErrorHandler;
import org.apache.flink.runtime.security.token.DelegationTokenManager;
import org.apache.flink.runtime.webmonitor.retriever.MetricQueryServiceRetriever;
import org.apache.flink.shaded.netty4.io.netty.channel.ChannelInboundHandler;

/**
 * A Flink cluster in this process that no other process can command.
 *
 * <p>Flink always binds two ports, and neither asks for a login. The blob server's is closed before
 * there is a job. The REST port gets no handlers and is closed at once, unless the settings name a
 * port for the dashboard. It then gets only the handlers that change nothing.
 */
final class PrivateCluster extends MiniCluster {
  private final boolean hasDashboard;

  PrivateCluster(Configuration flink) {
    super(
        new MiniClusterConfiguration.Builder()
            .setConfiguration(
                new Configuration(flink)
                    .set(
                        RestOptions.BIND_PORT, flink.getOptional(RestOptions.BIND_PORT).orElse("0"))
                    // Tasks would fetch a large job from the blob server. A local call has no
                    // limit.
                    .set(BlobServerOptions.OFFLOAD_MINSIZE, Integer.MAX_VALUE))
            .setNumSlotsPerTaskManager(flink.get(CoreOptions.DEFAULT_PARALLELISM))
            .build());
    hasDashboard = flink.contains(RestOptions.BIND_PORT);
  }

  @Override
  protected Collection<? extends DispatcherResourceManagerComponent>
      createDispatcherResourceManagerComponents(
          Configuration flink,
          RpcServiceFactory rpc,
          BlobServer blobs,
          HeartbeatServices heartbeats,
          DelegationTokenManager tokens,
          MetricRegistry metrics,
          MetricQueryServiceRetriever queries,
          FatalErrorHandler onError)
          throws Exception {
    // Only its socket closes. Its folder belongs to the cluster, and stays usable.
    blobs.close();
    return super.createDispatcherResourceManagerComponents(
        flink, rpc, blobs, heartbeats, tokens, metrics, queries, onError);
  }

  @Override
  protected DispatcherResourceManagerComponentFactory
      createDispatcherResourceManagerComponentFactory() {
    return new DefaultDispatcherResourceManagerComponentFactory(
        DefaultDispatcherRunnerFactory.createSessionRunner(SessionDispatcherFactory.INSTANCE),
        StandaloneResourceManagerFactory.getInstance(),
        restEndpoint());
  }

  private RestEndpointFactory<DispatcherGateway> restEndpoint() {
    return (flink, dispatcher, resources, blobs, threads, fetcher, election, onError) -> {
      RestHandlerConfiguration rest = RestHandlerConfiguration.fromConfiguration(flink);
      return new DispatcherRestEndpoint(
          dispatcher,
          flink,
          rest,
          resources,
          blobs,
          threads,
          fetcher,
          election,
          RestEndpointFactory.createExecutionGraphCache(rest),
          onError) {
        @Override
        protected List<Tuple2<RestHandlerSpecification, ChannelInboundHandler>> initializeHandlers(
            CompletableFuture<String> address) {
          List<Tuple2<RestHandlerSpecification, ChannelInboundHandler>> handlers =
              new ArrayList<>();
          if (hasDashboard) {
            super.initializeHandlers(address).stream()
                .filter(handler -> changesNothing(handler.f0))
                .forEach(handlers::add);
          }
          return handlers;
        }

        @Override
        public void startInternal() throws Exception {
          if (hasDashboard) {
            super.startInternal();
          } else {
            // The cluster waits for the same future when it closes.
            var unused = closeAsync();
          }
        }
      };
    };
  }

  /** For YARN's proxy, Flink also cancels and stops a job on a GET request. */
  private static boolean changesNothing(RestHandlerSpecification request) {
    return request.getHttpMethod() == HttpMethodWrapper.GET
        && !request.getTargetRestEndpointURL().contains("/yarn-");
  }
}
