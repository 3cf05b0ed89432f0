package dev.nudge.engine.spec;

import dev.nudge.Group;
import dev.nudge.InputException;
import dev.nudge.Network;
import dev.nudge.Pe;
import java.util.Arrays;
import java.util.List;

/**
 * A declared network. Partitioning and synchronisation see only its <em>span</em>: the range of ids from its lowest member to
 * its highest. If other PEs were declared between its groups, they are treated as members there, which is safe.
 */
public final class NetworkSpec<T> implements Network<T>, Connection {
    private final Group members;
    private final long latency;
    private final int port;
    private final int first;
    private int size;

    /** The size if each address is the id less the first, as is usual, and otherwise 0. */
    private int directSize;

    /** By group, in order of address: its first id, and its first address. The addresses end with their number. */
    private final int[] firstIds;

    private final int[] firstAddresses;

    NetworkSpec(GroupUnion union, long latency, int port) {
        List<Members> parts =
                union.parts().stream().filter(part -> part.size() > 0).toList();
        this.members = union.parts().size() == 1 ? union.parts().getFirst() : union;
        this.latency = latency;
        this.port = port;
        this.firstIds = parts.stream().mapToInt(Members::first).toArray();
        this.firstAddresses = new int[parts.size() + 1];
        this.first =
                Arrays.stream(firstIds).min().orElse(union.parts().getFirst().first());
        boolean direct = true;
        for (int i = 0; i < parts.size(); i++) {
            firstAddresses[i + 1] = firstAddresses[i] + parts.get(i).size();
            size = Math.max(size, firstIds[i] + parts.get(i).size() - first);
            direct &= firstIds[i] == first + firstAddresses[i];
        }
        this.directSize = direct ? size : 0;
    }

    @Override
    public Group members() {
        return members;
    }

    @Override
    public long latency() {
        return latency;
    }

    @Override
    public int address(Pe member) {
        int address = member instanceof PeSpec pe ? addressOf(pe.first()) : -1;
        if (address < 0) {
            throw new InputException(member.name() + " is not a member of " + description());
        }
        return address;
    }

    @Override
    public int port() {
        return port;
    }

    @Override
    public String description() {
        return "the network of \"" + members.name() + "\"";
    }

    /** The first id of the span. */
    public int first() {
        return first;
    }

    /** The size of the span; 0 once the network's phase is over. */
    public int size() {
        return size;
    }

    /** Whether a PE lies in the span. */
    public boolean joins(int pe) {
        return Integer.compareUnsigned(pe - first, size) < 0;
    }

    /** Whether a PE may send to an address, and reaches it at {@code first() + address}. */
    public boolean isDirect(int pe, int address) {
        return Integer.compareUnsigned(pe - first, directSize) < 0 && Integer.compareUnsigned(address, directSize) < 0;
    }

    /** Whether a PE is a member, in a phase that is not over. */
    public boolean hasMember(int pe) {
        return isDirect(pe, 0) || (size > 0 && addressOf(pe) >= 0);
    }

    public boolean spansGroups() {
        return members instanceof GroupUnion;
    }

    /** The number of members. */
    public int addresses() {
        return firstAddresses[firstIds.length];
    }

    /** The id of the member at an address, which must exist. */
    public int memberAt(int address) {
        int found = Arrays.binarySearch(firstAddresses, address);
        int group = found >= 0 ? found : -found - 2;
        return firstIds[group] + address - firstAddresses[group];
    }

    /** The address of a PE, or -1 if it is no member. */
    public int addressOf(int pe) {
        for (int group = 0; group < firstIds.length; group++) {
            int address = firstAddresses[group] + pe - firstIds[group];
            if (pe >= firstIds[group] && address < firstAddresses[group + 1]) {
                return address;
            }
        }
        return -1;
    }

    void retire() {
        size = 0;
        directSize = 0;
    }
}
