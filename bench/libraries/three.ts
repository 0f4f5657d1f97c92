// three: animate a scene graph, update its matrices, cull it, bound it and pick with rays. One n is one frame.
import {
  Box3,
  BoxGeometry,
  Frustum,
  Group,
  Matrix4,
  Mesh,
  MeshBasicMaterial,
  PerspectiveCamera,
  Raycaster,
  Scene,
  SphereGeometry,
  Vector2,
} from "three";

const scene = new Scene();
const arms: Group[] = [];
const meshes: Mesh[] = [];
const geometries = [new SphereGeometry(0.9, 16, 12), new BoxGeometry(1.2, 1.2, 1.2, 3, 3, 3)];
const material = new MeshBasicMaterial();
for (let a = 0; a < 40; a++) {
  const arm = new Group();
  arm.position.set((a % 8) * 4 - 14, Math.floor(a / 8) * 4 - 8, 0);
  scene.add(arm);
  arms.push(arm);
  for (let m = 0; m < 10; m++) {
    const mesh = new Mesh(geometries[m % 2], material);
    mesh.position.set(Math.cos(m) * 2, Math.sin(m) * 2, m - 5);
    arm.add(mesh);
    meshes.push(mesh);
  }
}
const camera = new PerspectiveCamera(50, 1.5, 0.1, 100);
camera.position.set(0, 0, 24);
camera.updateMatrixWorld();

export function run(n: number): number {
  const raycaster = new Raycaster();
  const frustum = new Frustum();
  const bounds = new Box3();
  let sum = 0;
  for (let frame = 0; frame < n; frame++) {
    arms.forEach((arm, i) => arm.rotation.set(frame * 0.01 + i, frame * 0.02, 0));
    scene.updateMatrixWorld();
    frustum.setFromProjectionMatrix(new Matrix4().multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse));
    for (const mesh of meshes) if (frustum.intersectsObject(mesh)) sum++;
    sum += bounds.setFromObject(scene).max.x;
    for (let r = 0; r < 8; r++) {
      raycaster.setFromCamera(new Vector2(Math.sin(frame + r * 7) * 0.8, Math.cos(frame * 3 + r) * 0.8), camera);
      for (const hit of raycaster.intersectObject(scene, true)) sum += hit.distance;
    }
  }
  return sum;
}
