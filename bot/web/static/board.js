import { follow } from "./live.js";

follow(`${location.pathname}/events`);
