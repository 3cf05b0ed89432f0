package dev.nudge.engine.activity;

import org.jspecify.annotations.Nullable;

/** An entry of an {@link Agenda}. */
abstract class Item {
    private @Nullable Item next;

    /** Takes its turn. Returns the activity that is to run now, if any. */
    abstract @Nullable Task happen();

    /** Items in order of arrival, linked through themselves. */
    static final class Fifo {
        private @Nullable Item first;
        private @Nullable Item last;

        boolean isEmpty() {
            return first == null;
        }

        void add(Item item) {
            if (last == null) {
                first = item;
            } else {
                last.next = item;
            }
            last = item;
        }

        @Nullable
        Item poll() {
            Item item = first;
            if (item != null) {
                first = item.next;
                item.next = null;
                if (first == null) {
                    last = null;
                }
            }
            return item;
        }
    }
}
