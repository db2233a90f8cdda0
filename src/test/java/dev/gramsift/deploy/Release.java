package dev.gramsift.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.marcnuri.helm.Helm;
import com.marcnuri.helm.TemplateCommand;
import dev.gramsift.testing.Child;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.ServiceAccount;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.autoscaling.v2.HorizontalPodAutoscaler;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import io.fabric8.openshift.api.model.monitoring.v1.PrometheusRule;
import io.fabric8.openshift.api.model.monitoring.v1.ServiceMonitor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The chart as real Helm renders it, read into Kubernetes' own types. An unknown or repeated field is an error. */
record Release(List<HasMetadata> resources) {
    private static final Helm CHART = withHooksShown();
    static final Path EVERYTHING =
            Path.of("src/test/resources/helm/everything.yaml").toAbsolutePath();

    static final YAMLMapper YAML = YAMLMapper.builder()
            .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
            .annotationIntrospector(new JacksonAnnotationIntrospector() {
                // The model would otherwise keep any unknown field in a map.
                @Override
                public Boolean hasAnySetter(Annotated member) {
                    return false;
                }
            })
            .build();

    private static final Map<String, Class<? extends HasMetadata>> KINDS = Stream.of(
                    ConfigMap.class,
                    Deployment.class,
                    HorizontalPodAutoscaler.class,
                    Pod.class,
                    PodDisruptionBudget.class,
                    PrometheusRule.class,
                    Service.class,
                    ServiceAccount.class,
                    ServiceMonitor.class)
            .collect(Collectors.toMap(
                    type -> HasMetadata.getApiVersion(type) + " " + HasMetadata.getKind(type), type -> type));

    /** helm-java leaves hooks out of what it renders, so it gets a copy of the chart in which the test pod is none. */
    private static Helm withHooksShown() {
        String copy = """
                rm -rf target/chart
                cp -RL helm target/chart
                sed 's|helm.sh/hook:|hook:|' helm/templates/tests/service.yaml >target/chart/templates/tests/service.yaml
                """;
        Child.run(Child.command("bash", "-ec", copy)).succeeded();
        return new Helm(Path.of("target", "chart").toAbsolutePath());
    }

    static TemplateCommand template() {
        return CHART.template().withName("prod").withNamespace("data").withKubeVersion("1.30.0");
    }

    static Release of(TemplateCommand template) throws IOException {
        return parse(template.call());
    }

    static Release parse(String manifests) throws IOException {
        List<HasMetadata> resources = new ArrayList<>();
        for (JsonNode document :
                YAML.readerFor(JsonNode.class).<JsonNode>readValues(manifests).readAll()) {
            String kind = document.path("apiVersion").asText() + " "
                    + document.path("kind").asText();
            assertThat(KINDS).containsKey(kind);
            resources.add(YAML.treeToValue(document, KINDS.get(kind)));
        }
        return new Release(resources);
    }

    /** The resource of this type with the shortest name. */
    <T extends HasMetadata> T get(Class<T> type) {
        return resources.stream()
                .filter(type::isInstance)
                .map(type::cast)
                .min(Comparator.comparing(resource -> resource.getMetadata().getName()))
                .orElseThrow();
    }

    PodTemplateSpec pod() {
        return get(Deployment.class).getSpec().getTemplate();
    }

    Container container() {
        return pod().getSpec().getContainers().get(0);
    }
}
