package dev.nudge.models.fabric;

import dev.nudge.InputException;
import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.Scenario;
import dev.nudge.models.fabric.network.Fabric;
import dev.nudge.models.fabric.network.FabricSettings;
import dev.nudge.models.fabric.topology.FatTree;
import dev.nudge.models.fabric.topology.Routes;
import dev.nudge.models.fabric.traffic.Matrix;
import dev.nudge.models.fabric.traffic.MatrixFile;
import dev.nudge.models.fabric.traffic.MatrixWorkload;
import dev.nudge.models.fabric.traffic.Patterns;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Flows on a fabric: those of a connection matrix, or of a pattern that the parameters choose. */
public final class FabricScenario implements Scenario {
    private static final int USUAL_HOSTS = 128;
    private static final String START_UNIT = "startUnit";

    /** Null for a pattern. */
    private final @Nullable Matrix matrix;

    private final Tooling tooling;

    private FabricScenario(@Nullable Matrix matrix, Tooling tooling) {
        this.matrix = matrix;
        this.tooling = tooling;
    }

    /** Reads one of htsim's connection matrices, to be run any number of times. */
    public static FabricScenario load(Path file, Tooling tooling) {
        return new FabricScenario(MatrixFile.read(file), tooling);
    }

    public static FabricScenario ofPatterns(Tooling tooling) {
        return new FabricScenario(null, tooling);
    }

    @Override
    public void build(Model model, Parameters parameters) {
        if (matrix != null) {
            FabricSettings settings = FabricParameters.read(model, parameters, matrix.hosts(), tooling);
            if (parameters.given().contains("topology")) {
                matrix.requireSizeOf(settings.tree());
            }
            String unit = parameters.choice(START_UNIT, "us", "ns", "ps");
            if (!parameters.given().contains(START_UNIT)) {
                matrix.warnings().forEach(model::warn);
            }
            declare(model, settings, matrix, unit.equals("us") ? 1e6 : unit.equals("ns") ? 1e3 : 1);
            return;
        }
        Patterns patterns = new Patterns(parameters);
        boolean fillsTopology =
                parameters.given().contains("topology") && !parameters.given().contains("hosts");
        int hosts = fillsTopology ? 0 : parameters.integer("hosts", USUAL_HOSTS, 2, FatTree.MOST_HOSTS);
        FabricSettings settings = FabricParameters.read(model, parameters, hosts, tooling);
        int available = settings.tree().hosts();
        if (hosts > available) {
            throw new InputException("parameter \"hosts\" is " + hosts + ", but the topology has " + available);
        }
        declare(model, settings, patterns.matrix(fillsTopology ? available : hosts), 1);
    }

    private void declare(Model model, FabricSettings settings, Matrix flows, double picosPerStartUnit) {
        Routes routes = flows.routesOn(settings.tree());
        MatrixWorkload workload = new MatrixWorkload(flows, picosPerStartUnit);
        Fabric fabric = new Fabric(
                model, settings, routes, workload, tooling.detailsListener().isPresent());
        Optional<InputException> needsEndTime = flows.refusalWithoutEndTime();
        // A model cannot ask for the run's end time, but can give its own, which holds only if the run has none.
        needsEndTime.ifPresent(_ -> model.until(0));
        FabricOutputs.declare(model, fabric, tooling, result -> {
            if (needsEndTime.isPresent() && result.measuredUntil() == 0) {
                throw needsEndTime.get();
            }
            return workload.finishTimes();
        });
    }
}
