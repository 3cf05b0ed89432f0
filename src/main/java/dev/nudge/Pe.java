package dev.nudge;

/** One processing element: a group of one, which can be an end of a link. {@link #name} reads {@code rank[3]}. */
public interface Pe extends Group {
    /** The index in the group that declared it, or 0 for a PE declared alone. */
    int index();
}
