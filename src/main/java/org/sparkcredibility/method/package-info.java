/**
 * What each method sums, how it solves and how it prices; free of Spark. Internal: may change in
 * any release.
 */
package org.sparkcredibility.method;
