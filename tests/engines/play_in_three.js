// node play_in_three.js FILE OUTPUT TIMES...: writes the corners of every triangle at each time, as 32-bit floats.
// CLIP in the environment is the number of the animation, from 0.
import {readFileSync, writeFileSync} from 'node:fs';
import {AnimationMixer, LoopOnce, Texture, Vector3} from 'three';
import {MeshoptDecoder} from 'three/addons/libs/meshopt_decoder.module.js';
import {GLTFLoader} from 'three/addons/loaders/GLTFLoader.js';

const [file, output, ...times] = process.argv.slice(2);
// Node cannot decode images.
const loader = new GLTFLoader().setMeshoptDecoder(MeshoptDecoder).register(() => ({name: 'blank', loadTexture: async () => new Texture()}));
const gltf = await loader.parseAsync(new Uint8Array(readFileSync(file)).buffer, '');
const mixer = new AnimationMixer(gltf.scene);
const action = mixer.clipAction(gltf.animations[Number(process.env.CLIP ?? 0)]).setLoop(LoopOnce);
action.clampWhenFinished = true;

const numbers = [];
for (const time of times) {
    action.reset().play();
    mixer.setTime(Number(time));
    gltf.scene.updateMatrixWorld(true);
    gltf.scene.traverse((mesh) => {
        if (!mesh.isMesh) return;
        for (const vertex of mesh.geometry.index?.array ?? Array(mesh.geometry.attributes.position.count).keys()) {
            numbers.push(...mesh.localToWorld(mesh.getVertexPosition(vertex, new Vector3())));
        }
    });
}
writeFileSync(output, new Float32Array(numbers));
