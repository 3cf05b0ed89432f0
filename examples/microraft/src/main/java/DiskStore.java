import dev.nudge.explore.Disk;
import io.microraft.model.impl.DefaultRaftModelFactory;
import io.microraft.model.log.LogEntry;
import io.microraft.model.log.RaftGroupMembersView;
import io.microraft.model.log.SnapshotChunk;
import io.microraft.model.log.SnapshotEntry;
import io.microraft.model.persistence.RaftEndpointPersistentState;
import io.microraft.model.persistence.RaftTermPersistentState;
import io.microraft.persistence.RaftStore;
import io.microraft.persistence.RestoredRaftState;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;

/**
 * MicroRaft's store, as one journal on a simulated disk. Each snapshot has one chunk. The methods without {@code @Override}
 * are in only some versions of the interface.
 */
final class DiskStore implements RaftStore {
    private static final String JOURNAL = "journal";

    private record Truncation(long from) {}

    private final Disk disk;

    DiskStore(Disk disk) {
        this.disk = disk;
    }

    /** What the node had stored before it crashed, unless it had not finished starting. */
    Optional<RestoredRaftState> restore() {
        RaftEndpointPersistentState endpoint = null;
        RaftGroupMembersView members = null;
        RaftTermPersistentState term = null;
        SnapshotChunk chunk = null;
        TreeMap<Long, LogEntry> entries = new TreeMap<>();
        for (Object record : disk.read(JOURNAL, Object.class)) {
            switch (record) {
                case RaftEndpointPersistentState stored -> endpoint = stored;
                case RaftGroupMembersView stored -> members = stored;
                case RaftTermPersistentState stored -> term = stored;
                case SnapshotChunk stored -> chunk = stored;
                case LogEntry entry -> entries.put(entry.getIndex(), entry);
                default -> entries.tailMap(((Truncation) record).from()).clear();
            }
        }
        if (endpoint == null || members == null) {
            return Optional.empty();
        }
        if (term == null) {
            term = new DefaultRaftModelFactory()
                    .createRaftTermPersistentStateBuilder()
                    .setTerm(0)
                    .build();
        }
        List<LogEntry> log = new ArrayList<>(
                entries.tailMap(chunk == null ? 0 : chunk.getIndex() + 1).values());
        return Optional.of(
                new RestoredRaftState(endpoint, members, term, chunk == null ? null : snapshotOf(chunk), log));
    }

    private static SnapshotEntry snapshotOf(SnapshotChunk chunk) {
        return new DefaultRaftModelFactory()
                .createSnapshotEntryBuilder()
                .setIndex(chunk.getIndex())
                .setTerm(chunk.getTerm())
                .setSnapshotChunks(List.of(chunk))
                .setGroupMembersView(chunk.getGroupMembersView())
                .build();
    }

    @Override
    public void persistAndFlushLocalEndpoint(RaftEndpointPersistentState endpoint) {
        disk.append(JOURNAL, endpoint);
        flush();
    }

    @Override
    public void persistAndFlushInitialGroupMembers(RaftGroupMembersView members) {
        disk.append(JOURNAL, members);
        flush();
    }

    @Override
    public void persistAndFlushTerm(RaftTermPersistentState term) {
        disk.append(JOURNAL, term);
        flush();
    }

    public void persistLogEntry(LogEntry entry) {
        disk.append(JOURNAL, entry);
    }

    public void persistLogEntries(List<LogEntry> entries) {
        entries.forEach(this::persistLogEntry);
    }

    @Override
    public void persistSnapshotChunk(SnapshotChunk chunk) {
        disk.append(JOURNAL, chunk);
    }

    @Override
    public void truncateLogEntriesFrom(long index) {
        disk.append(JOURNAL, new Truncation(index));
    }

    /** This would only save space. */
    public void truncateLogEntriesUntil(long index) {}

    /** A snapshot of one chunk is never partly stored. */
    @Override
    public void deleteSnapshotChunks(long index, int chunks) {}

    @Override
    public void flush() {
        disk.sync();
    }
}
