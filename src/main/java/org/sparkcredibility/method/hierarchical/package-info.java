/** The hierarchical method. Internal: may change in any release. */
package org.sparkcredibility.method.hierarchical;
