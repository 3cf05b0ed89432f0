package dev.nudge.engine.spec;

import dev.nudge.InputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** All the PEs of a run. Ids count from 0 in the order of declaration, so a group is a range of them. */
public final class PeDirectory {
    /** What an id in an ordering key can hold. */
    public static final int MOST_PES = 1 << 24;

    private static final Pattern MEMBER = Pattern.compile("(.*)\\[(0|[1-9]\\d{0,7})]", Pattern.DOTALL);

    private final List<GroupSpec> groups = new ArrayList<>();
    private final Map<String, GroupSpec> byName = new HashMap<>();
    private int size;

    public int size() {
        return size;
    }

    public List<GroupSpec> groups() {
        return Collections.unmodifiableList(groups);
    }

    public GroupSpec groupOf(int pe) {
        int low = 0;
        int high = groups.size() - 1;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (groups.get(middle).first() <= pe) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return groups.get(low);
    }

    public String nameOf(int pe) {
        GroupSpec group = groupOf(pe);
        return group.nameOf(pe - group.first());
    }

    /** The inverse of {@link #nameOf}. */
    public OptionalInt idOf(String name) {
        GroupSpec group = byName.get(name);
        if (group != null && !group.indexed()) {
            return OptionalInt.of(group.first());
        }
        Matcher member = MEMBER.matcher(name);
        if (member.matches()) {
            group = byName.get(member.group(1));
            int index = Integer.parseInt(member.group(2));
            if (group != null && group.indexed() && index < group.size()) {
                return OptionalInt.of(group.first() + index);
            }
        }
        return OptionalInt.empty();
    }

    void add(GroupSpec group) {
        if (group.name().isBlank()) {
            throw new InputException("a PE needs a name that is not blank");
        }
        if (group.size() < 0) {
            throw new InputException("group \"" + group.name() + "\" cannot have " + group.size() + " members");
        }
        if (group.size() > MOST_PES - size) {
            throw new InputException("group \"" + group.name() + "\" of " + group.size()
                    + " takes the model past the limit of " + MOST_PES + " PEs");
        }
        if (byName.putIfAbsent(group.name(), group) != null) {
            throw new InputException("two PEs or groups are named \"" + group.name()
                    + "\"; names must differ, since they seed the random streams");
        }
        groups.add(group);
        size += group.size();
    }
}
