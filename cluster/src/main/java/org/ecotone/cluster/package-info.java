/** Runs the tables of a model on Apache Spark. Nothing else depends on this module. */
@NullMarked
package org.ecotone.cluster;

import org.jspecify.annotations.NullMarked;
