/**
 * A model's equations and solver configuration, for {@code explain}, {@code compile} and reports.
 */
package org.ecotone.command.describe;
