/** Sources, and publishing a result. Internal: may change in any release. */
package org.sparkcredibility.io;
