/** Timings in a warm JVM. {@code bench/run} drives them. */
@NullMarked
package org.ecotone.bench;

import org.jspecify.annotations.NullMarked;
