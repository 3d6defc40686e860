import * as nd from 'ndshare'; import {createPool} from 'ndshare/workers';
const [mode,heap,hold=0]=process.argv.slice(2); const keep=[],ring=[]; for(let i=0;i<+heap;i++)keep.push({a:i,b:[i]});
const p=createPool(); let t=performance.now(),peak=0, c=process.cpuUsage();
async function one(i){const a=nd.zeros([4*2**20]); if(+hold)ring[i%hold]=a; a.data.fill(1); await p.forRange(2,(s,e,{a})=>a.get(s),{args:{a}});}
for(let i=0;i<300;i++){if(mode=='pool')await one(i);else{const a=nd.zeros([4*2**20]); if(+hold)ring[i%hold]=a; a.data.fill(1);} peak=Math.max(peak,process.memoryUsage.rss())}
t=performance.now()-t;c=process.cpuUsage(c);
console.log(process.version,mode,heap,hold,'peak',peak/2**20|0,'ms',t|0,'cpu',(c.user+c.system)/1000|0,'heap',process.memoryUsage().heapUsed>>20,keep.length)
