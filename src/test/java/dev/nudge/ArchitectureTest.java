package dev.nudge;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses SOURCE = new ClassFileImporter()
            .withImportOption(location -> !location.contains("test-classes"))
            .importPackages("dev.nudge");

    /** Each package may use only those before it. */
    private static final List<String> FLOW =
            List.of("text", "graph", "engine", "store", "sweep", "models", "tools", "cli");

    /** So may each package of the engine. */
    private static final List<String> ENGINE = Stream.of(
                    "platform",
                    "spec",
                    "run",
                    "activity",
                    "context",
                    "reference",
                    "plan",
                    "kernel",
                    "exchange",
                    "protocol",
                    "tuner",
                    "worker")
            .map(name -> "engine." + name)
            .toList();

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
        for (List<String> order : List.of(FLOW, ENGINE)) {
            for (int i = 0; i < order.size() - 1; i++) {
                forbid(order.get(i), order.subList(i + 1, order.size()));
            }
        }
        forbid("engine.kernel", List.of("engine.reference"));
        forbid("engine.worker", List.of("engine.reference"));
    }

    @Test
    void noPackagesOfTheEngineDependOnEachOther() {
        slices().matching("dev.nudge.engine.(**)").should().beFreeOfCycles().check(SOURCE);
    }

    @Test
    void onlyTheFrontDoorsReachInward() {
        noClasses()
                .that()
                .resideInAPackage("dev.nudge")
                .and()
                .haveNameNotMatching("dev\\.nudge\\.(Simulation|Sweep|Topology|Verification)(\\$.*)?")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packages(FLOW))
                .check(SOURCE);
    }

    @Test
    void theSweepPackagesFormNoCircleWithTheApiOrEachOther() {
        noClasses()
                .that()
                .resideInAPackage("dev.nudge.sweep..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("dev\\.nudge\\.Sweep(\\$.*)?")
                .check(SOURCE);
        noClasses()
                .that()
                .resideInAnyPackage(packages(List.of("sweep.outcome", "sweep.journal", "sweep.table")))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("dev.nudge.sweep", "dev.nudge.sweep.slurm")
                .check(SOURCE);
        forbid("sweep.outcome", List.of("sweep.journal", "sweep.table"));
    }

    @Test
    void bundledModelsAndStudiesUseThePublicApiAlone() {
        List<String> inner = FLOW.subList(1, FLOW.indexOf("models"));
        forbid("models", inner);
        forbid("tools.studies", inner);
    }

    @Test
    void theEngineNeedsNoneOfTheCommandsDependencies() {
        noClasses()
                .that()
                .resideInAnyPackage(packages(FLOW.subList(0, FLOW.indexOf("store"))))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("picocli..", "tools.jackson..", "org.snakeyaml..", "org.apache..")
                .check(SOURCE);
    }

    @Test
    void csvIsParsedInOnePlace() {
        noClasses()
                .that()
                .doNotHaveFullyQualifiedName("dev.nudge.text.CsvRows")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("de.siegmar..")
                .check(SOURCE);
    }

    @Test
    void fencesAreInTheExchangeAndNativeCallsInThePlatform() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.nudge.engine.exchange..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("java.lang.invoke.VarHandle|org.agrona.concurrent.*")
                .check(SOURCE);
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.nudge.engine.platform")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("java.lang.foreign.*|java.lang.invoke.MethodHandle.*")
                .check(SOURCE);
    }
}
