/**
 * The public API, and the one door to computation. Start at {@link org.ecotone.api.Ecotone}. Every
 * other package is internal, and may change in any release.
 */
package org.ecotone.api;
