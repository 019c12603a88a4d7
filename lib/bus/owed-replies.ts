export { PendingReplies as OwedReplies } from "./pending-replies";
