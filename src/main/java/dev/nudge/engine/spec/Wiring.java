package dev.nudge.engine.spec;

import dev.nudge.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One phase: who runs what, and how they are connected.
 *
 * <p>A message names the way it came by a port of its receiver: 0 for a timer, then one for each network of the phase,
 * then one for each of the receiver's own incoming links.
 */
public final class Wiring {
    public static final int TIMER_PORT = 0;
    public static final int MOST_PORTS = 1 << 20;

    private record Assignment(Members members, PeCode code) {}

    private final PeDirectory directory;
    private final List<LinkSpec<?>> links = new ArrayList<>();
    private final List<NetworkSpec<?>> networks = new ArrayList<>();
    private final List<Assignment> assignments = new ArrayList<>();
    private boolean hasNetworkAcrossGroups;
    private String name = "main";
    private @Nullable Runnable next;

    private @Nullable PeCode[] codeOf = {};
    private int processes;
    private LinkSpec<?>[] linksByReceiver = {};
    private int[] firstLinkTo = {};

    Wiring(PeDirectory directory) {
        this.directory = directory;
    }

    public String name() {
        return name;
    }

    public PeDirectory directory() {
        return directory;
    }

    public List<LinkSpec<?>> links() {
        return Collections.unmodifiableList(links);
    }

    public List<NetworkSpec<?>> networks() {
        return Collections.unmodifiableList(networks);
    }

    public boolean hasNetworkAcrossGroups() {
        return hasNetworkAcrossGroups;
    }

    public List<PeCode> codes() {
        return assignments.stream().map(Assignment::code).toList();
    }

    /** What a PE runs in this phase, or null if it sits the phase out. */
    public @Nullable PeCode codeOf(int pe) {
        return codeOf[pe];
    }

    public int processes() {
        return processes;
    }

    public int firstLinkPort() {
        return 1 + networks.size();
    }

    public int linkCountTo(int pe) {
        return links.isEmpty() ? 0 : firstLinkTo[pe + 1] - firstLinkTo[pe];
    }

    /** One of the links to a PE, for {@code nth} from 0 up to their count. */
    public LinkSpec<?> linkTo(int pe, int nth) {
        return linksByReceiver[firstLinkTo[pe] + nth];
    }

    /** What a port of a PE stands for, or null for the timer's. */
    public @Nullable Connection connectionAt(int pe, int port) {
        if (port >= firstLinkPort()) {
            return linkTo(pe, port - firstLinkPort());
        }
        return port == TIMER_PORT ? null : networks.get(port - 1);
    }

    /** Ends the phase, so that using one of its connections later is an error. */
    public void retire() {
        links.forEach(LinkSpec::retire);
        networks.forEach(NetworkSpec::retire);
    }

    void name(String name) {
        this.name = name;
    }

    @Nullable
    Runnable next() {
        return next;
    }

    void followWith(Runnable next) {
        if (this.next != null) {
            throw new InputException("phase \"" + name + "\" calls Model.then twice; call it again inside the first");
        }
        this.next = next;
    }

    <T> LinkSpec<T> link(PeSpec from, PeSpec to, long latency, @Nullable FacilitySpec<T> facility) {
        LinkSpec<T> link = new LinkSpec<>(from, to, latency, facility);
        if (latency < 0) {
            requireLatency(latency, link.description());
        }
        links.add(link);
        return link;
    }

    <T> NetworkSpec<T> network(GroupUnion members, long latency) {
        NetworkSpec<T> network = new NetworkSpec<>(members, latency, firstLinkPort());
        requireLatency(latency, network.description());
        requirePort(network.port(), members.name());
        networks.add(network);
        hasNetworkAcrossGroups |= network.spansGroups();
        return network;
    }

    void assign(Members members, PeCode code) {
        assignments.add(new Assignment(members, code));
    }

    void seal() {
        assignCode();
        if (!links.isEmpty()) {
            assignPorts();
        }
        for (NetworkSpec<?> network : networks) {
            for (int address = 0; address < network.addresses(); address++) {
                requireBody(network.memberAt(address), network);
            }
        }
    }

    static void requireLatency(long latency, String owner) {
        if (latency < 0) {
            throw new InputException("the latency of " + owner + " cannot be negative, but is " + latency);
        }
    }

    private void assignCode() {
        codeOf = new PeCode[directory.size()];
        for (Assignment assignment : assignments) {
            int first = assignment.members().first();
            Arrays.fill(codeOf, first, first + assignment.members().size(), assignment.code());
        }
        for (PeCode code : codeOf) {
            processes += code instanceof PeCode.Blocking ? 1 : 0;
        }
    }

    private void assignPorts() {
        firstLinkTo = new int[directory.size() + 1];
        for (LinkSpec<?> link : links) {
            requireBody(link.receiver(), link);
            if (link.isSampled() && !(codeOf[link.receiver()] instanceof PeCode.Blocking)) {
                throw new InputException(link.description() + " is sampled, but " + link.to()
                        + " is a handler; sampling waits, so make it a process");
            }
            if (codeOf[link.sender()] instanceof PeCode.Blocking) {
                link.trackArrivals();
            }
            link.attachAt(requirePort(firstLinkPort() + firstLinkTo[link.receiver() + 1]++, link.to()));
        }
        for (int pe = 0; pe < directory.size(); pe++) {
            firstLinkTo[pe + 1] += firstLinkTo[pe];
        }
        linksByReceiver = new LinkSpec<?>[links.size()];
        for (LinkSpec<?> link : links) {
            linksByReceiver[firstLinkTo[link.receiver()] + link.port() - firstLinkPort()] = link;
        }
    }

    private static int requirePort(int port, Object receiver) {
        if (port >= MOST_PORTS) {
            throw new InputException(
                    receiver + " is reached by more than the limit of " + (MOST_PORTS - 1) + " links and networks");
        }
        return port;
    }

    private void requireBody(int pe, Connection connection) {
        if (codeOf[pe] == null) {
            throw new InputException(directory.nameOf(pe) + " is reached by " + connection.description()
                    + ", but has no process or handler in phase \"" + name + "\"");
        }
    }
}
