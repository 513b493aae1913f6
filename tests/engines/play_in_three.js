// node play_in_three.js FILE OUTPUT TIMES...: writes the corners of every triangle at each time, as 32-bit floats.
import {readFileSync, writeFileSync} from 'node:fs';
import {AnimationMixer, LoopOnce, Texture, Vector3} from 'three';
import {GLTFLoader} from 'three/addons/loaders/GLTFLoader.js';

const [file, output, ...times] = process.argv.slice(2);
// Node cannot decode images.
const loader = new GLTFLoader().register(() => ({name: 'blank', loadTexture: async () => new Texture()}));
const gltf = await loader.parseAsync(new Uint8Array(readFileSync(file)).buffer, '');
const mixer = new AnimationMixer(gltf.scene);
const action = mixer.clipAction(gltf.animations[0]).setLoop(LoopOnce);
action.clampWhenFinished = true;

const numbers = [];
for (const time of times) {
    action.reset().play();
    mixer.setTime(Number(time));
    gltf.scene.updateMatrixWorld(true);
    gltf.scene.traverse((mesh) => {
        if (!mesh.isSkinnedMesh) return;
        for (const vertex of mesh.geometry.index.array) {
            numbers.push(...mesh.localToWorld(mesh.getVertexPosition(vertex, new Vector3())));
        }
    });
}
writeFileSync(output, new Float32Array(numbers));
