/**
 * Sweeps as Slurm job arrays. Tasks write journals into the sweep's folder, which every node must see, and the process
 * that submitted them only watches and merges. The only place that starts other programs.
 */
@NullMarked
package dev.nudge.sweep.slurm;

import org.jspecify.annotations.NullMarked;
