/** Internal: drafts a first job from the names and contents of a sample of rows. */
package org.sparkcredibility.run.init;
