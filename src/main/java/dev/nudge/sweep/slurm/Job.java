package dev.nudge.sweep.slurm;

/**
 * A job or job array.
 *
 * @param cluster empty for the local one
 */
record Job(String id, String cluster) {
    /** Reads what {@code sbatch --parsable} prints: {@code 71}, or {@code 71;cluster}. */
    static Job parse(String text) {
        String[] parts = text.split(";", 2);
        return new Job(parts[0], parts.length > 1 ? parts[1] : "");
    }

    String text() {
        return cluster.isEmpty() ? id : id + ";" + cluster;
    }

    String cancelCommand() {
        return "scancel " + (cluster.isEmpty() ? "" : "--clusters=" + cluster + " ") + id;
    }
}
