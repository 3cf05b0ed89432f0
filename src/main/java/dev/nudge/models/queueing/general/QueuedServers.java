package dev.nudge.models.queueing.general;

import dev.nudge.models.queueing.spec.NetworkFile;
import dev.nudge.models.queueing.spec.StationSpec;
import dev.nudge.models.queueing.spec.StationSpec.Discipline;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;

/** Servers that each serve one customer or batch at a time: every discipline but sharing. */
final class QueuedServers implements Servers {
    /** By rank, and then by which began first. */
    private static final Comparator<Service> PRECEDENCE =
            Comparator.<Service>comparingInt(service -> service.rank).thenComparingLong(service -> service.number);

    /** The service of one customer or batch. It can be interrupted, and later resumes where it stopped. */
    final class Service implements Runnable {
        private final List<Customer> customers;
        private final int rank;
        private final long number = begun++;
        private final long length;
        private long remaining;
        private long resumed;
        private long timer;

        /** Its index in {@link #running}. */
        private int position;

        /** The customers who have yet to leave the server. */
        private int held;

        private Service(List<Customer> customers) {
            Customer first = customers.getFirst();
            this.customers = customers;
            this.rank = line.rankOf(first);
            this.length = station.serviceOf(first);
            this.remaining = length;
            this.held = customers.size();
        }

        /** Whether its end is due in this very tick. Interrupted, it would wait for a server with nothing left to do. */
        private boolean endsNow() {
            return resumed + remaining == cluster.now();
        }

        /** Ends it. */
        @Override
        public void run() {
            stopRunning(this);
            for (Customer customer : customers) {
                customer.waited = cluster.now() - customer.arrived - length;
                customer.service = this;
                station.served(customer);
            }
        }
    }

    private final Station station;
    private final StationSpec spec;
    private final Cluster cluster;
    private final StationMetrics metrics;
    private final WaitingLine line;
    private final List<Service> running = new ArrayList<>();
    private final Queue<Service> interrupted = new PriorityQueue<>(PRECEDENCE);
    private long begun;
    private int available;

    /** The servers that are serving, or holding a blocked customer. */
    private int busy;

    QueuedServers(
            Station station,
            StationSpec spec,
            Cluster cluster,
            StationMetrics metrics,
            List<NetworkFile.CustomerClass> classes) {
        this.station = station;
        this.spec = spec;
        this.cluster = cluster;
        this.metrics = metrics;
        this.line = new WaitingLine(ranks(spec, classes), spec.discipline() == Discipline.LIFO);
    }

    @Override
    public void add(Customer customer) {
        line.add(customer);
        if (spec.batch().most() == 1) {
            dispatch();
            return;
        }
        // Those who arrive together should be served together.
        cluster.defer(this::dispatch);
        if (spec.batch().limitsWait()) {
            cluster.routinelyAfter(cluster.tick().ticks(spec.batch().longestWait()), station, this::dispatch);
        }
    }

    @Override
    public boolean favoursEarlyArrival(Customer customer) {
        boolean wouldJoinBatch = line.size() >= spec.batch().least()
                && line.size() < spec.batch().most()
                && line.anyArrivedBy(cluster.now() - 1);
        return busy >= available && (wouldJoinBatch || line.wouldOvertake(customer));
    }

    @Override
    public void withdraw(Customer customer) {
        line.remove(customer);
    }

    @Override
    public void release(Customer customer) {
        Service service = Objects.requireNonNull(customer.service);
        customer.service = null;
        if (--service.held == 0) {
            busy--;
            dispatch();
        }
    }

    @Override
    public void setAvailable(int servers, boolean interrupts) {
        available = servers;
        if (interrupts && busy > available) {
            List<Service> candidates = running.stream()
                    .filter(service -> !service.endsNow())
                    .sorted(PRECEDENCE.reversed())
                    .toList();
            int ending = running.size() - candidates.size();
            candidates.stream().limit(Math.max(0, busy - ending - available)).forEach(this::interrupt);
        }
        dispatch();
    }

    @Override
    public boolean isStalled() {
        boolean hasWork = !interrupted.isEmpty()
                || line.size() >= spec.batch().least()
                || (line.size() > 0 && spec.batch().limitsWait());
        return running.isEmpty() && (busy >= spec.servers() || !hasWork);
    }

    @Override
    public boolean mayLoseACustomer() {
        return line.anyMayAbandon();
    }

    /** Starts or resumes services for as long as there is work and a server for it. */
    private void dispatch() {
        boolean preempts = spec.discipline() == Discipline.PREEMPTIVE;
        while (true) {
            Service paused = interrupted.peek();
            if (preempts && paused != null && line.size() > 0 && line.rankOf(line.next()) < paused.rank) {
                paused = null;
            }
            if (paused == null && !isBatchReady()) {
                break;
            }
            if (busy >= available) {
                int rank = paused != null ? paused.rank : line.rankOf(line.next());
                if (!preempts || busy > available || !preempt(rank)) {
                    break;
                }
            }
            run(paused != null ? interrupted.remove() : new Service(takeBatch()));
        }
        metrics.busy(cluster.context(), busy);
    }

    private boolean isBatchReady() {
        StationSpec.Batch batch = spec.batch();
        return line.size() >= batch.least()
                || (batch.limitsWait()
                        && line.anyArrivedBy(cluster.now() - cluster.tick().ticks(batch.longestWait())));
    }

    private List<Customer> takeBatch() {
        int size = Math.min(line.size(), spec.batch().most());
        List<Customer> batch = new ArrayList<>(size);
        while (batch.size() < size) {
            Customer customer = line.next();
            line.remove(customer);
            cluster.cancel(customer.patienceTimer);
            batch.add(customer);
        }
        return batch;
    }

    private void run(Service service) {
        busy++;
        service.position = running.size();
        running.add(service);
        service.resumed = cluster.now();
        service.timer = station.departAfter(service.remaining, service.customers.size(), service);
    }

    private void interrupt(Service service) {
        service.remaining -= cluster.now() - service.resumed;
        cluster.cancel(service.timer);
        stopRunning(service);
        interrupted.add(service);
        busy--;
    }

    private void stopRunning(Service service) {
        Service last = running.removeLast();
        if (last != service) {
            running.set(service.position, last);
            last.position = service.position;
        }
    }

    /** Frees a server for a rank, if one is serving a later rank and none is about to be free anyway. */
    private boolean preempt(int rank) {
        Service last = null;
        for (Service service : running) {
            if (service.endsNow()) {
                return false;
            }
            last = last == null || PRECEDENCE.compare(service, last) > 0 ? service : last;
        }
        if (last == null || last.rank <= rank) {
            return false;
        }
        interrupt(last);
        return true;
    }

    private static int[] ranks(StationSpec spec, List<NetworkFile.CustomerClass> classes) {
        if (classes.isEmpty() || !spec.discipline().usesPriorities()) {
            return new int[spec.treatments().size()];
        }
        List<Integer> priorities = classes.stream()
                .map(NetworkFile.CustomerClass::priority)
                .distinct()
                .sorted()
                .toList();
        return classes.stream()
                .mapToInt(each -> priorities.indexOf(each.priority()))
                .toArray();
    }
}
