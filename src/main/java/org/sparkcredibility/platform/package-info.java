/** Internal: Hadoop's file systems and their secrets, and what travels to Spark's tasks. */
package org.sparkcredibility.platform;
