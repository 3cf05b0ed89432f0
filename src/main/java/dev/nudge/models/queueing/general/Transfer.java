package dev.nudge.models.queueing.general;

import java.util.List;

/**
 * The message that brings customers to a station from another PE. Those in one message arrive together.
 *
 * @param entered when they came into the network
 * @param fromOutside whether that is now
 */
record Transfer(int station, long entered, boolean fromOutside, List<Group> groups) {
    /** Customers who are alike. See {@link Customer#loggedService}. */
    record Group(int customerClass, long loggedService, long count) {}

    /** One customer who comes from another station. */
    static Transfer of(Customer customer, int station, long entered) {
        return new Transfer(
                station, entered, false, List.of(new Group(customer.customerClass, customer.loggedService, 1)));
    }

    long count() {
        long count = 0;
        for (Group group : groups) {
            count += group.count();
        }
        return count;
    }
}
