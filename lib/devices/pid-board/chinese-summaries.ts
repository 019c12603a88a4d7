export const chineseSummaries = {
  address: "PID 板的地址。",
  p: "该通道的比例系数。",
  i: "该通道的积分系数。",
  d: "该通道的微分系数。",
  target: "该通道的目标温度。",
};
