/** The hashes and samplers behind the digest and the random streams. Stored results depend on every bit of them. */
@NullMarked
package dev.nudge.engine.run.random;

import org.jspecify.annotations.NullMarked;
