// Places on the map, as the positions that `User.spot` takes.

const RADIAN = Math.PI / 180;

export const onMap = ({ longitude, latitude }) => ({
  x: longitude,
  y: -Math.asinh(Math.tan(latitude * RADIAN)) / RADIAN,
});
