/** Problems that are solved from stated distributions. Internal: may change in any release. */
package org.sparkcredibility.cli.solve;
