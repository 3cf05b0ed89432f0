/**
 * Results on disk: the JSON object of a run, its folder, and the atomic writes, locks and fingerprints that sweeps use
 * too. Only {@code ResultJson}, {@code ResultFolder}, {@code SavedRun} and {@code Json} need Jackson, which users of
 * the library may not have.
 */
@NullMarked
package dev.nudge.store;

import org.jspecify.annotations.NullMarked;
