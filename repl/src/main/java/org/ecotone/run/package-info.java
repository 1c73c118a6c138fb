/** Runs commands for the command line, the prompt and Spark alike, and writes their files. */
package org.ecotone.run;
