/** What every stage shares: cancellation, threads and located failures. */
package org.ecotone.run;
