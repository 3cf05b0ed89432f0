package dev.nudge.models.fabric;

import dev.nudge.InputException;
import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.models.fabric.network.FabricSettings;
import dev.nudge.models.fabric.topology.FatTree;
import dev.nudge.models.fabric.topology.Line;
import dev.nudge.models.fabric.topology.Quantity;
import dev.nudge.models.fabric.topology.Tier;
import dev.nudge.models.fabric.topology.TopologyFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the parameters that every run on a fabric has. Their defaults are htsim's. */
public final class FabricParameters {
    private static final int MOST_PACKETS = 1 << 20;
    private static final int LEAST_MTU = 128;
    private static final int MOST_MTU = 65_536;
    private static final int MOST_OVERSUBSCRIBED = 64;
    private static final Pattern RATIO = Pattern.compile("(\\d+(?:\\.\\d+)?)\\s*[:/]\\s*(\\d+)");
    private static final Pattern PAIR = Pattern.compile("\\s*(\\d{1,7})\\s*[-:, ]\\s*(\\d{1,7})\\s*");

    /** Those that describe the tree when no file does. */
    private static final List<String> SHAPE = List.of("tiers", "oversubscription", "latency", "switchLatency");

    private FabricParameters() {}

    /** {@code hosts} is the least size of the tree if no file gives it. */
    public static FabricSettings read(Model model, Parameters parameters, int hosts, Tooling tooling) {
        Optional<Path> topology = parameters.file("topology");
        double gbps = Quantity.GBPS.number(parameters, "gbps", 100, Tier.LEAST_GBPS, Tier.MOST_GBPS);
        int mtu = (int) Quantity.BYTES.whole(parameters, "mtu", 4150, LEAST_MTU, MOST_MTU);
        FatTree tree = topology.isEmpty() ? shaped(parameters, hosts, gbps) : fromFile(parameters, topology.get(), mtu);
        if (topology.isPresent()
                && tree.tier(0).gbps() != gbps
                && !parameters.given().contains("gbps")) {
            String speed = Line.plain(tree.tier(0).gbps());
            model.warn(topology.get() + " gives the hosts links of " + speed
                    + " Gb/s, but their interfaces and queues are set" + " for 100, as in htsim; --set gbps=" + speed
                    + " would match them");
        }
        int[] marks = marks(parameters.text("ecn", ""));
        Algorithms algorithms = new Algorithms(parameters, tooling);
        return new FabricSettings(
                tree,
                gbps,
                parameters.integer("failed", 0, 0, tree.mostSlowed()),
                mtu,
                parameters.integer("queue", 0, 0, MOST_PACKETS),
                marks[0],
                marks[1],
                parameters.integer("cwnd", 0, 0, MOST_PACKETS),
                parameters.flag("trim", true),
                parameters.integer("paths", 64, 1, FabricSettings.MOST_PATHS),
                algorithms.usesCredits(),
                algorithms.control(),
                algorithms.balancer());
    }

    private static FatTree shaped(Parameters parameters, int hosts, double gbps) {
        return FatTree.holding(
                hosts,
                parameters.integer("tiers", 3, 1, 3),
                oversubscription(parameters),
                gbps,
                Math.round(Quantity.NANOSECONDS.number(parameters, "latency", 1000, 1, Tier.MOST_LATENCY_NS)
                        * Tier.PICOS_PER_NANO),
                Math.round(Quantity.NANOSECONDS.number(parameters, "switchLatency", 0, 0, Tier.MOST_LATENCY_NS)
                        * Tier.PICOS_PER_NANO));
    }

    /** A number, or a ratio such as {@code 3:2}. A whole number is read as one, so that results list it as one. */
    private static double oversubscription(Parameters parameters) {
        String name = "oversubscription";
        String text = parameters.text(name, "1").strip();
        if (text.matches("\\d+")) {
            return parameters.integer(name, 1, 1, MOST_OVERSUBSCRIBED);
        }
        Matcher ratio = RATIO.matcher(text);
        if (!ratio.matches()) {
            return parameters.number(name, 1, 1, MOST_OVERSUBSCRIBED);
        }
        double value = Double.parseDouble(ratio.group(1)) / Double.parseDouble(ratio.group(2));
        if (!(value >= 1 && value <= MOST_OVERSUBSCRIBED)) {
            throw new InputException("parameter \"" + name + "\" is a rack's links down to its links up, from 1:1 to "
                    + MOST_OVERSUBSCRIBED + ":1, but is " + text);
        }
        return value;
    }

    private static FatTree fromFile(Parameters parameters, Path file, int mtu) {
        for (String name : SHAPE) {
            if (parameters.given().contains(name)) {
                throw new InputException(
                        "parameter \"" + name + "\" cannot be set, since " + file + " gives the topology");
            }
        }
        return TopologyFile.read(file, mtu);
    }

    private static int[] marks(String text) {
        if (text.isEmpty()) {
            return new int[] {-1, -1};
        }
        Matcher pair = PAIR.matcher(text);
        if (!pair.matches() || Integer.parseInt(pair.group(1)) > Integer.parseInt(pair.group(2))) {
            throw new InputException("parameter \"ecn\" must be the packets in a queue at which marking starts and at"
                    + " which all are marked, as in 10:40, but is \"" + text + "\"");
        }
        return new int[] {Integer.parseInt(pair.group(1)), Integer.parseInt(pair.group(2))};
    }
}
