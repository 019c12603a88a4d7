import { catalogue } from "../../phrase";

export const queueTexts = catalogue("pump-queue", {
  reservationEnded: {
    en: "this message's reservation has ended. Release it, or reserve the pump again.",
    zh: "此消息的预约已结束。请释放预约，或重新预约该泵。",
  },
  reservationReleased: {
    en: "its reservation was released, so this message did not move the plunger.",
    zh: "其预约已被释放，因此此消息未移动柱塞。",
  },
  reservationTimedOut: {
    en: "a reservation ran out after {seconds} s without a stroke, so this message did not move the plunger.",
    zh: "某个预约因 {seconds} 秒内没有行程而到期，因此此消息未移动柱塞。",
  },
  reservationFreed: {
    en: "the reservation ahead of it was freed and may have left liquid in the pump, so this message did not move the plunger.",
    zh: "排在前面的预约被强制释放，泵内可能留有液体，因此此消息未移动柱塞。",
  },
  strokeAheadFailed: {
    en: "a stroke ahead of it failed, so this message did not move the plunger.",
    zh: "排在前面的行程失败，因此此消息未移动柱塞。",
  },
  circle: {
    en: "this pump's holder is waiting for a pump that this message has reserved, so both would wait for ever. Release this message's pumps, and reserve pumps in the same order everywhere.",
    zh: "该泵的预约者正在等待此消息已预约的泵，双方会永远互相等待。请释放此消息预约的泵，并在所有流程中按相同顺序预约。",
  },
  linkLost: {
    en: "the link went while this message waited: {cause}",
    zh: "此消息等待期间连接中断：{cause}",
  },
});
