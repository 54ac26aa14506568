/** The mathematics, free of Spark, settings and I/O. Internal: may change in any release. */
package org.sparkcredibility.theory;
