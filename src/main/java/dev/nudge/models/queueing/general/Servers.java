package dev.nudge.models.queueing.general;

/** A station's servers and the customers who wait for them. They call {@link Station#served} when a service ends. */
sealed interface Servers permits QueuedServers, SharedServers {
    void add(Customer customer);

    /** Whether a customer who came just before a server is free would be served otherwise than one who came just after. */
    boolean favoursEarlyArrival(Customer customer);

    /** Takes out a customer who is waiting. */
    void withdraw(Customer customer);

    /** Lets go of a customer who has been served, and who may have been blocked since. */
    void release(Customer customer);

    /** Sets how many servers can work. If {@code interrupts}, services beyond that number stop until a server is free. */
    void setAvailable(int servers, boolean interrupts);

    /** Whether no service can end unless a blocked customer leaves or a new one comes. */
    boolean isStalled();

    /** Whether a customer may leave without being served. */
    boolean mayLoseACustomer();
}
