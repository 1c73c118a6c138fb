/** Shortcuts and changes of variable. Each checks its hypotheses, and says no in doubt. */
package org.ecotone.numerics.reduction;
