/** Internal: what a job can say, in settings and column roles. No Spark. */
package org.sparkcredibility.job;
