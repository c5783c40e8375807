// Unpacks the tests' browser before they start. A test file that met it half unpacked by another could not run it.
import { testChromeOptions } from "./browser.js";

await testChromeOptions();
