package dev.gramsift.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.marcnuri.helm.Helm;
import com.marcnuri.helm.LintResult;
import dev.gramsift.testing.Child;
import dev.gramsift.testing.Http;
import dev.gramsift.testing.Tools;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.Probe;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.Volume;
import io.fabric8.kubernetes.api.model.VolumeMount;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import io.fabric8.openshift.api.model.monitoring.v1.PrometheusRule;
import io.fabric8.openshift.api.model.monitoring.v1.ServiceMonitor;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("long")
class ChartIT {
    @TempDir
    Path folder;

    @Test
    void passesStrictLint() {
        LintResult lint =
                new Helm(Path.of("helm").toAbsolutePath()).lint().strict().call();

        assertThat(lint.isFailed()).as("%s", lint.getMessages()).isFalse();
    }

    @Test
    void needsNoOperatorByDefault() throws IOException {
        Release release = Release.of(Release.template());

        assertThat(release.resources())
                .extracting(HasMetadata::getKind)
                .containsExactlyInAnyOrder(
                        "ConfigMap", "Deployment", "Pod", "PodDisruptionBudget", "Service", "ServiceAccount");
        assertThat(release.container().getImage()).isEqualTo("gramsift:" + Product.VERSION);
        assertThat(release.container().getResources().getLimits()).containsKey("memory");
        assertThat(release.get(Pod.class).getMetadata().getAnnotations()).containsEntry("hook", "test");
    }

    @Test
    void bothPodsMeetTheRestrictedSecurityStandard() throws IOException {
        Release release = Release.of(Release.template());

        for (PodSpec pod :
                List.of(release.pod().getSpec(), release.get(Pod.class).getSpec())) {
            assertThat(pod.getSecurityContext().getRunAsNonRoot()).isTrue();
            assertThat(pod.getSecurityContext().getSeccompProfile().getType()).isEqualTo("RuntimeDefault");
            assertThat(pod.getAutomountServiceAccountToken()).isFalse();
            assertThat(pod.getEnableServiceLinks()).isFalse();
            assertThat(pod.getContainers())
                    .extracting(Container::getSecurityContext)
                    .allSatisfy(context -> {
                        assertThat(context.getReadOnlyRootFilesystem()).isTrue();
                        assertThat(context.getAllowPrivilegeEscalation()).isFalse();
                        assertThat(context.getCapabilities().getDrop()).containsExactly("ALL");
                    });
        }
    }

    @Test
    void thePartsReferToEachOther() throws IOException {
        Release release = everything();
        Service service = release.get(Service.class);
        Map<String, String> selector = service.getSpec().getSelector();

        assertThat(release.resources())
                .hasSize(10)
                .allMatch(part -> part.getMetadata().getNamespace().equals("data"));
        assertThat(release.pod().getMetadata().getLabels()).containsAllEntriesOf(selector);
        assertThat(release.get(Pod.class).getMetadata().getLabels()).doesNotContainKey("app.kubernetes.io/name");
        assertThat(release.get(Deployment.class).getSpec().getSelector().getMatchLabels())
                .isEqualTo(selector);
        assertThat(release.get(PodDisruptionBudget.class)
                        .getSpec()
                        .getSelector()
                        .getMatchLabels())
                .isEqualTo(selector);
        assertThat(service.getMetadata().getLabels())
                .containsAllEntriesOf(release.get(ServiceMonitor.class)
                        .getSpec()
                        .getSelector()
                        .getMatchLabels());
        assertThat(release.get(Deployment.class).getSpec().getReplicas())
                .as("left to the autoscaler")
                .isNull();
        assertThat(release.container().getVolumeMounts())
                .extracting(VolumeMount::getName)
                .isEqualTo(release.pod().getSpec().getVolumes().stream()
                        .map(Volume::getName)
                        .toList());
        assertThat(release.container().getArgs()).contains("--kafka=producer.max.request.size=2000000");
    }

    @Test
    void theManualsValuesMountTheSecret() throws IOException {
        String example = Files.readString(Path.of("docs/deployment.md")).replaceAll("(?s).*```yaml\n(.*?)```.*", "$1");
        Release release = Release.of(
                Release.template().withValuesFile(Files.writeString(folder.resolve("values.yaml"), example)));

        assertThat(release.container().getArgs()).contains("--kafka-config=/etc/gramsift/kafka/client.properties");
        assertThat(release.pod().getSpec().getVolumes())
                .last()
                .returns("gramsift-kafka", volume -> volume.getSecret().getSecretName());
        assertThat(release.get(ConfigMap.class).getData().get("gramsift.yaml"))
                .contains("group: prod-gramsift", "slide: 1h");
    }

    @Test
    void onlyAChangeOfConfigurationRestartsThePods() throws IOException {
        Release release = Release.of(Release.template().set("config.k", 3));

        assertThat(Release.of(Release.template().set("config.k", 4)).pod()).isNotEqualTo(release.pod());
        assertThat(Release.of(Release.template().set("config.k", 3).set("replicaCount", 5))
                        .pod())
                .isEqualTo(release.pod());
    }

    @ParameterizedTest
    @CsvSource({"replicaCont,2", "replicaCount,-1", "kafka.bootstrap,''", "config.http-port,1", "service.port,70000"})
    void badValuesAreRefusedByName(String name, String value) {
        assertThatThrownBy(() -> Release.template().set(name, value).call())
                .hasMessageContaining(name.substring(name.indexOf('.') + 1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"target: y", "target: [a, y]", "ignore: no", "time-column: 010", "at-most-one: [[a, n]]"})
    void aNameThatHelmWouldChangeIsRefused(String option) throws IOException {
        Path values = Files.writeString(folder.resolve("values.yaml"), "config: {" + option + "}");

        assertThatThrownBy(() -> Release.template().withValuesFile(values).call())
                .hasMessageContaining(option.substring(0, option.indexOf(':')));
    }

    @Test
    void aMisspeltFieldWouldBeCaught() {
        String misspelt = Release.template().call().replace("readOnlyRootFilesystem", "readOnlyRootFileSystem");

        assertThatThrownBy(() -> Release.parse(misspelt)).hasMessageContaining("readOnlyRootFileSystem");
    }

    @Test
    void theDashboardIsTheShippedOneAndTheAlertsAreThisReleases() throws IOException {
        Release release = everything();
        Release.YAML.writeValue(
                folder.resolve("rules.yaml").toFile(),
                release.get(PrometheusRule.class).getSpec());
        Path test = Files.copy(Path.of("src/test/resources/helm/rules-test.yaml"), folder.resolve("test.yaml"));

        Child.run(Child.command(Tools.find("promtool"), "test", "rules", test)).succeeded();
        assertThat(release.resources())
                .filteredOn(ConfigMap.class::isInstance)
                .map(map -> ((ConfigMap) map).getData().get("gramsift.json"))
                .contains(Files.readString(Path.of("config/monitoring/dashboard.json")));
    }

    @Test
    void theProductRunsAsRenderedAndPassesTheChartsProbesAndTest() throws Exception {
        try (Child broker = new Child(Child.command(
                Product.LAUNCHER, "broker", "--broker-port", "0", "--data-dir", folder.resolve("broker")))) {
            String bootstrap = Product.brokerOf(broker);
            Release release = Release.of(
                    Release.template().withValuesFile(Release.EVERYTHING).set("kafka.bootstrap", bootstrap));
            try (Child service = new Child(onThisMachine(release))) {
                URI page = URI.create(Product.pageOf(service));
                Container test =
                        release.get(Pod.class).getSpec().getContainers().get(0);
                ProcessBuilder helmTest = Child.command(test.getCommand().toArray());
                helmTest.environment()
                        .putAll(Map.of("SERVICE_HOST", page.getHost(), "SERVICE_PORT", "" + page.getPort()));
                Child.run(helmTest).succeeded();

                Container container = release.container();
                for (Probe probe : List.of(
                        container.getStartupProbe(), container.getReadinessProbe(), container.getLivenessProbe())) {
                    assertThat(Http.get(page.resolve(probe.getHttpGet().getPath())
                                            .toString())
                                    .statusCode())
                            .isEqualTo(200);
                }
                Child.run(
                                Child.command(
                                        Product.LAUNCHER,
                                        "send",
                                        "-",
                                        "--as",
                                        "rows",
                                        "--bootstrap",
                                        bootstrap,
                                        "--topic",
                                        "readings"),
                                Product.TABLE)
                        .succeeded();
                await().atMost(Duration.ofMinutes(3))
                        .untilAsserted(() -> assertThat(
                                        Http.get(page + "api/selections").body())
                                .contains("\"support\":[\"a\",\"b\"]"));
                assertThat(Http.get(page + "metrics").body())
                        .as("the Secret's client.id")
                        .contains("from-secret");
            }
        }
    }

    /** The container's command, with its mounts in a folder, and listening on a free port of this machine only. */
    private ProcessBuilder onThisMachine(Release release) throws IOException {
        Map<String, Map<String, String>> volumes = Map.of(
                "config", release.get(ConfigMap.class).getData(),
                "kafka", Map.of("client.properties", "client.id=from-secret\n"));
        for (VolumeMount mount : release.container().getVolumeMounts()) {
            Path mounted = Files.createDirectories(Path.of(folder + mount.getMountPath()));
            for (Map.Entry<String, String> file :
                    volumes.getOrDefault(mount.getName(), Map.of()).entrySet()) {
                Files.writeString(mounted.resolve(file.getKey()), file.getValue());
            }
        }
        assertThat(release.container().getArgs())
                .contains(
                        "--http-host=0.0.0.0",
                        "--http-port=" + release.container().getPorts().get(0).getContainerPort());
        ProcessBuilder command = Child.command(Product.LAUNCHER);
        release.container()
                .getArgs()
                .forEach(argument -> command.command()
                        .add(argument.replace("=/etc/", "=" + folder + "/etc/")
                                .replace("--http-host=0.0.0.0", "--http-host=127.0.0.1")
                                .replaceAll("--http-port=.*", "--http-port=0")));
        release.container()
                .getEnv()
                .forEach(variable -> command.environment().put(variable.getName(), variable.getValue()));
        return command;
    }

    private static Release everything() throws IOException {
        return Release.of(Release.template().withValuesFile(Release.EVERYTHING));
    }
}
