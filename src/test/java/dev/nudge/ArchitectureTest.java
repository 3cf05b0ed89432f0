package dev.nudge;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses SOURCE = new ClassFileImporter()
            .withImportOption(location -> !location.contains("test-classes"))
            .importPackages("dev.nudge");

    /** Each package may use only those before it. */
    private static final List<String> FLOW = List.of(
            "text",
            "platform",
            "blueprint",
            "run",
            "reference",
            "plan",
            "kernel",
            "exchange",
            "protocol",
            "worker",
            "engine",
            "verify",
            "store",
            "sweep",
            "insight",
            "models",
            "studies",
            "report",
            "cli");

    private static String[] packages(List<String> names) {
        return names.stream().map(name -> "dev.nudge." + name + "..").toArray(String[]::new);
    }

    private static void forbid(String user, List<String> used) {
        noClasses()
                .that()
                .resideInAPackage("dev.nudge." + user + "..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packages(used))
                .check(SOURCE);
    }

    @Test
    void dataFlowsOneWay() {
        for (int i = 0; i < FLOW.size() - 1; i++) {
            forbid(FLOW.get(i), FLOW.subList(i + 1, FLOW.size()));
        }
        forbid("kernel", List.of("reference"));
        forbid("worker", List.of("reference"));
    }

    @Test
    void onlyTheThreeFrontDoorsReachInward() {
        noClasses()
                .that()
                .resideInAPackage("dev.nudge")
                .and()
                .haveNameNotMatching("dev\\.nudge\\.(Simulation|Sweep|Verification)")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packages(FLOW))
                .check(SOURCE);
    }

    @Test
    void bundledModelsAndStudiesUseThePublicApiAlone() {
        List<String> inner = FLOW.subList(1, FLOW.indexOf("models"));
        forbid("models", inner);
        forbid("studies", inner);
    }

    @Test
    void theEngineNeedsNoneOfTheCommandsDependencies() {
        noClasses()
                .that()
                .resideInAnyPackage(packages(FLOW.subList(0, FLOW.indexOf("store"))))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("picocli..", "tools.jackson..", "org.apache..")
                .check(SOURCE);
    }

    @Test
    void fencesAreInTheExchangeAndNativeCallsInThePlatform() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.nudge.exchange")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("java.lang.invoke.VarHandle|org.agrona.concurrent.*")
                .check(SOURCE);
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.nudge.platform")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("java.lang.foreign.*|java.lang.invoke.MethodHandle.*")
                .check(SOURCE);
    }
}
